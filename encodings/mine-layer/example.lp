\ mine-layer, case 1, model paper
\ Which solution is best?
Maximize
 objective: + mine_1_0 + mine_1_1 + mine_1_2 + 0 one_9
Subject To
 row.1: + mine_0_0 + mine_0_1 + mine_1_0 + mine_1_1 = 2
 row.2: + mine_0_0 + mine_0_1 + mine_0_2 + mine_1_0 + mine_1_1 + mine_1_2 = 3
 row.3: + mine_0_1 + mine_0_2 + mine_1_1 + mine_1_2 = 2
 row.4: + mine_0_0 + mine_0_1 + mine_1_0 + mine_1_1 + mine_2_0 + mine_2_1 = 3
 row.5: + mine_0_0 + mine_0_1 + mine_0_2 + mine_1_0 + mine_1_1 + mine_1_2 + mine_2_0 + mine_2_1
   + mine_2_2 = 4
 row.6: + mine_0_1 + mine_0_2 + mine_1_1 + mine_1_2 + mine_2_1 + mine_2_2 = 2
 row.7: + mine_1_0 + mine_1_1 + mine_2_0 + mine_2_1 = 2
 row.8: + mine_1_0 + mine_1_1 + mine_1_2 + mine_2_0 + mine_2_1 + mine_2_2 = 3
 row.9: + mine_1_1 + mine_1_2 + mine_2_1 + mine_2_2 = 2
 row.0: + one_9 = 1
Bounds
 0 <= mine_0_0 <= 1
 0 <= mine_0_1 <= 1
 0 <= mine_0_2 <= 1
 0 <= mine_1_0 <= 1
 0 <= mine_1_1 <= 1
 0 <= mine_1_2 <= 1
 0 <= mine_2_0 <= 1
 0 <= mine_2_1 <= 1
 0 <= mine_2_2 <= 1
 1 <= one_9 <= 1
General
 mine_0_0 mine_0_1 mine_0_2 mine_1_0 mine_1_1 mine_1_2 mine_2_0 mine_2_1
 mine_2_2 one_9
End
