\ A pure LP with an entry below 1e-9, which solvers drop.
\ By hand: pressure is at least 5e6, so leak = 0.25 + 4.1e-10*5e6 = 0.25205; the optimum is 252.05.
Minimize
 loss: + 1000 leak
Subject To
 seep: + 1 leak - 0.00041 pressure = 0.25
 feed: + 1 pressure - 0.0002 pump >= 1
Bounds
 20000 <= pump <= 80000
End
