\ Two depots serve two towns. A big M lets a depot ship only if it is open.
Minimize
 cost: 900 north + 400 south + 2 n1 + 3 n2 + 5 s1 + 4 s2
Subject To
 town1: n1 + s1 >= 7
 town2: n2 + s2 >= 4
 well_n: n1 + n2 <= 50
 gate_n: n1 + n2 - 1000000000 north <= 0
 gate_s: s1 + s2 - 1000000000 south <= 0
Binaries
 north south
End
