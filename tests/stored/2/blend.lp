Maximize
 gain: 3 x + 2.5 y + 7
Subject To
 a: 3 x + 7 y <= 5
 b: x - y >= -0.1
 c: x + y + z = 1.5
Bounds
 x <= 1.2
 z free
End
