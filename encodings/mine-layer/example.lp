\ mine-layer, case 1, model differences
\ Which solution is best?
Maximize
 objective: + mine_2_1 + mine_2_2 + mine_2_3 + 0 one_9
Subject To
 row.1: + mine_1_1 + mine_1_2 + mine_2_1 + mine_2_2 = 2
 row.2: + mine_1_3 + mine_2_3 = 1
 row.3: - mine_1_1 - mine_2_1 = -1
 row.4: + mine_3_1 + mine_3_2 = 1
 row.5: + mine_3_3 = 0
 row.6: - mine_3_1 = -1
 row.7: - mine_1_1 - mine_1_2 = -1
 row.8: - mine_1_3 = 0
 row.9: + mine_1_1 = 1
 row.0: + one_9 = 1
Bounds
 0 <= mine_1_1 <= 1
 0 <= mine_1_2 <= 1
 0 <= mine_1_3 <= 1
 0 <= mine_2_1 <= 1
 0 <= mine_2_2 <= 1
 0 <= mine_2_3 <= 1
 0 <= mine_3_1 <= 1
 0 <= mine_3_2 <= 1
 0 <= mine_3_3 <= 1
 1 <= one_9 <= 1
General
 mine_1_1 mine_1_2 mine_1_3 mine_2_1 mine_2_2 mine_2_3 mine_3_1 mine_3_2
 mine_3_3 one_9
End
