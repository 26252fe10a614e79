\ dancing, case 1, model kinds
\ Which solution is best?
Maximize
 objective: + surprising_of_kind_1 + one_2
Subject To
 row.1: + surprising_of_kind_1 + surprising_of_kind_2 = 1
 row.0: + one_2 = 1
Bounds
 0 <= surprising_of_kind_1 <= 1
 0 <= surprising_of_kind_2 <= 1
 1 <= one_2 <= 1
General
 surprising_of_kind_1 surprising_of_kind_2 one_2
End
