\ charging-chaos, case 1, model candidates
\ Which solution is best?
Minimize
 objective: + 2 mask_1 + 2 mask_2 + 0 one_2
Subject To
 row.1: + mask_1 + mask_2 = 1
 row.0: + one_2 = 1
Bounds
 0 <= mask_1 <= 1
 0 <= mask_2 <= 1
 1 <= one_2 <= 1
General
 mask_1 mask_2 one_2
End
