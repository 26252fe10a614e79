\ manage-your-energy, case 1, model direct
\ Which solution is best?
Maximize
 objective: + 3 spent_1 + spent_2 + 5 spent_3 + 2 spent_4 + 0 one_14
Subject To
 row.1: + held_1 = 6
 row.2: - held_1 + spent_1 <= 0
 row.3: - held_1 + 2 held_2 + spent_1 + greatest_8 = 8
 row.4: - held_2 + spent_2 <= 0
 row.5: - held_2 + 2 held_3 + spent_2 + greatest_9 = 8
 row.6: - held_3 + spent_3 <= 0
 row.7: - held_3 + 2 held_4 + spent_3 + greatest_10 = 8
 row.8: - held_4 + spent_4 <= 0
 row.9: - held_3 + spent_3 - greatest_10 <= -4
 row.10: + held_3 - spent_3 - greatest_10 <= 4
 row.11: + held_3 - spent_3 + greatest_10 - 12 above_11 <= 4
 row.12: - held_3 + spent_3 + greatest_10 + 20 above_11 <= 16
 row.13: - held_2 + spent_2 - greatest_9 <= -4
 row.14: + held_2 - spent_2 - greatest_9 <= 4
 row.15: + held_2 - spent_2 + greatest_9 - 12 above_12 <= 4
 row.16: - held_2 + spent_2 + greatest_9 + 20 above_12 <= 16
 row.17: - held_1 + spent_1 - greatest_8 <= -4
 row.18: + held_1 - spent_1 - greatest_8 <= 4
 row.19: + held_1 - spent_1 + greatest_8 - 12 above_13 <= 4
 row.20: - held_1 + spent_1 + greatest_8 + 20 above_13 <= 16
 row.0: + one_14 = 1
Bounds
 0 <= held_1 <= 6
 0 <= held_2 <= 6
 0 <= held_3 <= 6
 0 <= held_4 <= 6
 0 <= spent_1 <= 6
 0 <= spent_2 <= 6
 0 <= spent_3 <= 6
 0 <= spent_4 <= 6
 0 <= greatest_8 <= 10
 0 <= greatest_9 <= 10
 0 <= greatest_10 <= 10
 0 <= above_11 <= 1
 0 <= above_12 <= 1
 0 <= above_13 <= 1
 1 <= one_14 <= 1
General
 held_1 held_2 held_3 held_4 spent_1 spent_2 spent_3 spent_4
 greatest_8 greatest_9 greatest_10 above_11 above_12 above_13 one_14
End
