\ triangle-areas, case 1, model linear
\ Is there a solution?
Minimize
 objective: + 0 one_2
Subject To
 row.1: - x3 + 4 y3 = 7
 row.0: + one_2 = 1
Bounds
 0 <= x3 <= 3
 0 <= y3 <= 3
 1 <= one_2 <= 1
General
 x3 y3 one_2
End
