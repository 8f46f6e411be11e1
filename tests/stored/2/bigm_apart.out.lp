\ Two whole numbers must differ; their bounds are the largest 32-bit integer.
\ By hand: (0,0) is barred, so the optimum is 2, at left=1, right=0, side=1.
Minimize
 cost: + 0 left
Subject To
 below: + 0 left + 0 right + 0 side <= 0
 above: + 0 left + 0 right + 0 side >= 0
Bounds
 1 <= left <= 1
 0 <= right <= 0
 1 <= side <= 1
Generals
 left
 right
 side
End
