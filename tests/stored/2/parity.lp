Minimize
 cost: x + y
Subject To
 odd: 2 x + 2 y = 7
Bounds
 x <= 9
 y <= 9
Generals
 x y
End
