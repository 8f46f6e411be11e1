Minimize
 cost: 250 open - 75 flow
Subject To
 link: flow - 100000000 open <= 0
Bounds
 flow <= 12
Binaries
 open
End
