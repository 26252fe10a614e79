\ dancing, case 1, model paper
\ Which solution is best?
Maximize
 objective: + high_1 + high_2 + 0 one_10
Subject To
 row.1: + min_1 - mid_1 <= 0
 row.2: + mid_1 - max_1 <= 0
 row.3: + min_1 + mid_1 + max_1 = 17
 row.4: - min_1 + max_1 - surprise_1 <= 1
 row.5: + min_1 - max_1 + 2 surprise_1 <= 0
 row.6: - max_1 + 7 high_1 <= 0
 row.7: + min_2 - mid_2 <= 0
 row.8: + mid_2 - max_2 <= 0
 row.9: + min_2 + mid_2 + max_2 = 24
 row.10: - min_2 + max_2 - surprise_2 <= 1
 row.11: + min_2 - max_2 + 2 surprise_2 <= 0
 row.12: - max_2 + 7 high_2 <= 0
 row.13: + surprise_1 + surprise_2 = 1
 row.0: + one_10 = 1
Bounds
 0 <= min_1 <= 10
 0 <= mid_1 <= 10
 0 <= max_1 <= 10
 0 <= surprise_1 <= 1
 0 <= high_1 <= 1
 0 <= min_2 <= 10
 0 <= mid_2 <= 10
 0 <= max_2 <= 10
 0 <= surprise_2 <= 1
 0 <= high_2 <= 1
 1 <= one_10 <= 1
General
 min_1 mid_1 max_1 surprise_1 high_1 min_2 mid_2 max_2
 surprise_2 high_2 one_10
End
