Minimize
 cost: + 10 open - 3 flow
Subject To
 link: + 1 flow - 12 open <= 0
Bounds
 0 <= flow <= 12
Binaries
 open
End
