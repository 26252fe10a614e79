\ no-cheating, case 1, model direct
\ Which solution is best?
Maximize
 objective: + taken_1_1 + taken_1_3 + taken_1_4 + taken_2_1 + taken_2_2 + taken_2_4 + taken_3_2 + taken_3_3
   + taken_3_4 + 0 one_9
Subject To
 row.1: + taken_1_1 + taken_2_2 <= 1
 row.2: + taken_1_3 + taken_1_4 <= 1
 row.3: + taken_1_3 + taken_2_4 <= 1
 row.4: + taken_2_1 + taken_2_2 <= 1
 row.5: + taken_2_1 + taken_3_2 <= 1
 row.6: + taken_1_3 + taken_2_2 <= 1
 row.7: + taken_2_2 + taken_3_3 <= 1
 row.8: + taken_3_2 + taken_3_3 <= 1
 row.9: + taken_2_4 + taken_3_3 <= 1
 row.10: + taken_3_3 + taken_3_4 <= 1
 row.0: + one_9 = 1
Bounds
 0 <= taken_1_1 <= 1
 0 <= taken_1_3 <= 1
 0 <= taken_1_4 <= 1
 0 <= taken_2_1 <= 1
 0 <= taken_2_2 <= 1
 0 <= taken_2_4 <= 1
 0 <= taken_3_2 <= 1
 0 <= taken_3_3 <= 1
 0 <= taken_3_4 <= 1
 1 <= one_9 <= 1
General
 taken_1_1 taken_1_3 taken_1_4 taken_2_1 taken_2_2 taken_2_4 taken_3_2 taken_3_3
 taken_3_4 one_9
End
