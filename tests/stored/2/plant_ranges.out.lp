\ Problem name: plant
Minimize
 obj: + 0.0375 f1 + 0.0421 f2 + 0.0398 f3 + 125000 y1 + 98000.5 y2 + 143250 y3 + 1000000 slack
Subject To
 demand: + 1 f1 + 1 f2 + 1 f3 + 0.001 slack >= 5200
 link1: + 1 f1 - 3000 y1 <= 0
 link2: + 1 f2 - 2500 y2 <= 0
 link3: + 1 f3 - 4000 y3 <= 0
 cap1: + 1 f1 <= 3000
 cap2: + 2 f2 <= 5000
 cap3: + 1 f3 + 1 f2 <= 4000
 emis: + 0.12 f1 + 0.34 f2 + 0.071 f3 <= 1250
 budget: + 1 y1 + 1 y2 + 1 y3 <= 2
Binaries
 y1
 y2
 y3
End
