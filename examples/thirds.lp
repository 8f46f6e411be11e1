\ Three equal shares, typed to six places.
Minimize
 cost: 4 a + 7 b
Subject To
 mix: a + b = 1
 first: a = 0.333333
 second: b = 0.666666
End
