Minimize
 + 6223 open0_0 + 0.026 flow0_0 + 9064 open1_0 + 0.03 flow1_0 + 5535 open2_0 + 0.08 flow2_0
   + 9658 open0_1 + 0.012 flow0_1 + 6747 open1_1 + 0.073 flow1_1 + 8083 open2_1 + 0.018 flow2_1
   + 9964 open0_2 + 0.044 flow0_2 + 6432 open1_2 + 0.032 flow1_2 + 6858 open2_2 + 0.04 flow2_2
   + 9456 open0_3 + 0.044 flow0_3 + 8630 open1_3 + 0.028 flow1_3 + 5911 open2_3 + 0.023 flow2_3
Subject To
 gate0_0: + 1 flow0_0 - 100000000 open0_0 <= 0
 gate1_0: + 1 flow1_0 - 100000000 open1_0 <= 0
 gate2_0: + 1 flow2_0 - 100000000 open2_0 <= 0
 sink0: + 1 flow0_0 + 1 flow1_0 + 1 flow2_0 >= 5
 gate0_1: + 1 flow0_1 - 100000000 open0_1 <= 0
 gate1_1: + 1 flow1_1 - 100000000 open1_1 <= 0
 gate2_1: + 1 flow2_1 - 100000000 open2_1 <= 0
 sink1: + 1 flow0_1 + 1 flow1_1 + 1 flow2_1 >= 7
 gate0_2: + 1 flow0_2 - 100000000 open0_2 <= 0
 gate1_2: + 1 flow1_2 - 100000000 open1_2 <= 0
 gate2_2: + 1 flow2_2 - 100000000 open2_2 <= 0
 sink2: + 1 flow0_2 + 1 flow1_2 + 1 flow2_2 >= 6
 gate0_3: + 1 flow0_3 - 100000000 open0_3 <= 0
 gate1_3: + 1 flow1_3 - 100000000 open1_3 <= 0
 gate2_3: + 1 flow2_3 - 100000000 open2_3 <= 0
 sink3: + 1 flow0_3 + 1 flow1_3 + 1 flow2_3 >= 4
Binaries
 open0_0
 open1_0
 open2_0
 open0_1
 open1_1
 open2_1
 open0_2
 open1_2
 open2_2
 open0_3
 open1_3
 open2_3
End
