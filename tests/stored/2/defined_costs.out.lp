\ Each continuous variable is defined by one equation over binaries.
\ Brute force over the 27 choices: 12000000000.0984, at pick00, pick12, pick21.
Minimize
 OBJ: + 0 err0 + 0 err2 + 16 pick00 + 30 pick01 + 40 pick02 + 0 pick10 + 436 pick11 + 218 pick12
   + 23 pick20 + 50 pick21 + 58 pick22
Subject To
 _C1: - 1 err0 + 0.0243 pick00 + 0.0442 pick01 + 0.0583 pick02 = 0
 _C2: + 1 pick00 + 1 pick01 + 1 pick02 = 1
 _C3: + 0 pick10 + 0 pick11 + 0 pick12 >= 0
 _C4: + 1 pick10 + 1 pick11 + 1 pick12 = 1
 _C5: - 1 err2 + 0.0332 pick20 + 0.0741 pick21 + 0.0854 pick22 = 0
 _C6: + 1 pick20 + 1 pick21 + 1 pick22 = 1
 _C7: + 16 pick00 + 16 pick01 + 14 pick02 + 160000 pick10 + 40000 pick11 + 60000 pick12 + 40 pick20
   + 16 pick21 + 16 pick22 <= 60051.89
Bounds
 0 <= pick10 <= 0
Generals
 pick10
Binaries
 pick00
 pick01
 pick02
 pick11
 pick12
 pick20
 pick21
 pick22
End
