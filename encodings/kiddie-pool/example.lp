\ kiddie-pool, case 1, model flow
\ Which solution is best?
Maximize
 objective: + flow_1 + flow_2 + 0 one_2
Subject To
 row.1: - 100000 flow_1 + 200000 flow_2 = 0
 row.2: - flow_1 - flow_2 <= -1
 row.0: + one_2 = 1
Bounds
 0 <= flow_1 <= 20000
 0 <= flow_2 <= 30000
 1 <= one_2 <= 1
General
 one_2
End
