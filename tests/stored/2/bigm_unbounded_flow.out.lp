\ Big-M; no flow has a declared upper bound.
\ By hand: north only 900+14+12 = 926, south only 400+35+16 = 451, both over 1300. Optimum 451.
Minimize
 cost: + 900 north + 400 south + 2 n1 + 3 n2 + 5 s1 + 4 s2
Subject To
 town1: + 1 n1 + 1 s1 >= 7
 town2: + 1 n2 + 1 s2 >= 4
 well_n: + 1 n1 + 1 n2 <= 50
 gate_n: + 1 n1 + 1 n2 - 50 north <= 0
 gate_s: + 1 s1 + 1 s2 - 24 south <= 0
Bounds
 0 <= north <= 0
 1 <= south <= 1
 0 <= n1 <= 0
 0 <= n2 <= 0
Generals
 north
 south
End
