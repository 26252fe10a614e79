\ beaming-with-joy, case 1, model clauses
\ Is there a solution?
Minimize
 objective: + 0 one_2
Subject To
 row.1: + upright_1_1 - upright_2_2 <= 0
 row.2: + upright_1_1 + upright_2_2 <= 1
 row.3: + upright_1_1 <= 0
 row.0: + one_2 = 1
Bounds
 0 <= upright_1_1 <= 1
 0 <= upright_2_2 <= 1
 1 <= one_2 <= 1
General
 upright_1_1 upright_2_2 one_2
End
