\ Two furnaces must melt 70 tonnes. Each may run only if it is lit, which a big M of 10^9 says.
Minimize
 cost: 3 melt_a + 2 melt_b + 40 lit_a + 95 lit_b
Subject To
 demand: melt_a + melt_b >= 70
 link_a: melt_a - 1000000000 lit_a <= 0
 link_b: melt_b - 1000000000 lit_b <= 0
 crew: 1700000000003 lit_a + 2300000000007 lit_b <= 3900000000000
Bounds
 melt_a <= 80
 melt_b <= 60
Binaries
 lit_a lit_b
End
