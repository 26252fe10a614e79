\ manage-your-energy, case 1, model direct
\ Which solution is best?
Maximize
 objective: + 3 spent_1 + spent_2 + 5 spent_3 + 2 spent_4 + 0 one_14
Subject To
 row.1: + held_1 = 6
 row.2: - held_1 + spent_1 <= 0
 row.3: + held_1 - spent_1 - abs_8 <= 4
 row.4: - held_1 + spent_1 + abs_8 - 20 negative_9 <= -4
 row.5: - held_1 + spent_1 - abs_8 <= -4
 row.6: + held_1 - spent_1 + abs_8 + 12 negative_9 <= 16
 row.7: - held_1 + 2 held_2 + spent_1 + abs_8 = 8
 row.8: - held_2 + spent_2 <= 0
 row.9: + held_2 - spent_2 - abs_10 <= 4
 row.10: - held_2 + spent_2 + abs_10 - 20 negative_11 <= -4
 row.11: - held_2 + spent_2 - abs_10 <= -4
 row.12: + held_2 - spent_2 + abs_10 + 12 negative_11 <= 16
 row.13: - held_2 + 2 held_3 + spent_2 + abs_10 = 8
 row.14: - held_3 + spent_3 <= 0
 row.15: + held_3 - spent_3 - abs_12 <= 4
 row.16: - held_3 + spent_3 + abs_12 - 20 negative_13 <= -4
 row.17: - held_3 + spent_3 - abs_12 <= -4
 row.18: + held_3 - spent_3 + abs_12 + 12 negative_13 <= 16
 row.19: - held_3 + 2 held_4 + spent_3 + abs_12 = 8
 row.20: - held_4 + spent_4 <= 0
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
 0 <= abs_8 <= 10
 0 <= negative_9 <= 1
 0 <= abs_10 <= 10
 0 <= negative_11 <= 1
 0 <= abs_12 <= 10
 0 <= negative_13 <= 1
 1 <= one_14 <= 1
General
 held_1 held_2 held_3 held_4 spent_1 spent_2 spent_3 spent_4
 abs_8 negative_9 abs_10 negative_11 abs_12 negative_13 one_14
End
