\ manage-your-energy, case 1, model direct
\ Which solution is best?
Maximize
 objective: + 3 spent_0 + spent_1 + 5 spent_2 + 2 spent_3 + 0 one_14
Subject To
 row.1: + held_0 = 6
 row.2: - held_0 + spent_0 <= 0
 row.3: - held_1 + spent_1 <= 0
 row.4: - held_2 + spent_2 <= 0
 row.5: - held_3 + spent_3 <= 0
 row.6: + held_1 + greatest_8 = 0
 row.7: + held_2 + greatest_9 = 0
 row.8: + held_3 + greatest_10 = 0
 row.9: - greatest_10 <= 6
 row.10: - held_2 + spent_2 - greatest_10 <= 2
 row.11: + greatest_10 - 10 above_11 <= -6
 row.12: + held_2 - spent_2 + greatest_10 + 12 above_11 <= 10
 row.13: - greatest_9 <= 6
 row.14: - held_1 + spent_1 - greatest_9 <= 2
 row.15: + greatest_9 - 10 above_12 <= -6
 row.16: + held_1 - spent_1 + greatest_9 + 12 above_12 <= 10
 row.17: - greatest_8 <= 6
 row.18: - held_0 + spent_0 - greatest_8 <= 2
 row.19: + greatest_8 - 10 above_13 <= -6
 row.20: + held_0 - spent_0 + greatest_8 + 12 above_13 <= 10
 row.0: + one_14 = 1
Bounds
 0 <= held_0 <= 6
 0 <= held_1 <= 6
 0 <= held_2 <= 6
 0 <= held_3 <= 6
 0 <= spent_0 <= 6
 0 <= spent_1 <= 6
 0 <= spent_2 <= 6
 0 <= spent_3 <= 6
 -6 <= greatest_8 <= 4
 -6 <= greatest_9 <= 4
 -6 <= greatest_10 <= 4
 0 <= above_11 <= 1
 0 <= above_12 <= 1
 0 <= above_13 <= 1
 1 <= one_14 <= 1
General
 held_0 held_1 held_2 held_3 spent_0 spent_1 spent_2 spent_3
 greatest_8 greatest_9 greatest_10 above_11 above_12 above_13 one_14
End
