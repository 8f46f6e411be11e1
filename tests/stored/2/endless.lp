Maximize
 gain: x + y
Subject To
 near: x - y <= 1
Generals
 x
End
