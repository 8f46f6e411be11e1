Maximize
 gain: + 5 a + 4 b + 3 c + 2 d
Subject To
 load: + 1 a + 1 b + 1 c + 0 d <= 2
 long: + 1 a + 1 b + 1 d <= 2
 fwr1: + 1 a + 3 n - 32768 fwc1 >= 0
 fwr2: + 10104 a + 15136 c + 7568 n + 1 fwc1 - 16384 fwc2 >= 1288
 fwr3: + 14156 a + 5748 c + 11066 n + 1 fwc2 - 16384 fwc3 >= 8839
 fwr4: + 9375 a + 12379 c + 14381 n + 1 fwc3 - 16384 fwc4 >= 7373
 wide: + 48 a + 27 c + 13 n + 1 fwc4 >= 62
Bounds
 -inf <= fwc1 <= +inf
 -inf <= fwc2 <= +inf
 -inf <= fwc3 <= +inf
 -inf <= fwc4 <= +inf
Generals
 n
 fwc1
 fwc2
 fwc3
 fwc4
Binaries
 a
 b
 c
 d
End
