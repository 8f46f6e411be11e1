\ Two furnaces must melt 70 tonnes. Each may run only if it is lit, which a big M of 10^9 says.
Minimize
 cost: + 3 melt_a + 2 melt_b + 40 lit_a + 95 lit_b
Subject To
 demand: + 1 melt_a + 1 melt_b >= 70
 link_a: + 1 melt_a - 80 lit_a <= 0
 link_b: + 1 melt_b - 60 lit_b <= 0
 crew: + 1 lit_a + 1 lit_b <= 1
Bounds
 0 <= melt_a <= 80
 0 <= melt_b <= 60
Binaries
 lit_a
 lit_b
End
