\ football-team, case 1, model flags
\ Which solution is best?
Minimize
 objective: + used_0 + used_1 + used_2 + used_3 + 0 one_20
Subject To
 row.1: - wears_0_0 - wears_0_1 - wears_0_2 - wears_0_3 <= -1
 row.2: - used_0 + wears_0_0 <= 0
 row.3: - used_1 + wears_0_1 <= 0
 row.4: - used_2 + wears_0_2 <= 0
 row.5: - used_3 + wears_0_3 <= 0
 row.6: - wears_1_0 - wears_1_1 - wears_1_2 - wears_1_3 <= -1
 row.7: - used_0 + wears_1_0 <= 0
 row.8: - used_1 + wears_1_1 <= 0
 row.9: - used_2 + wears_1_2 <= 0
 row.10: - used_3 + wears_1_3 <= 0
 row.11: - wears_2_0 - wears_2_1 - wears_2_2 - wears_2_3 <= -1
 row.12: - used_0 + wears_2_0 <= 0
 row.13: - used_1 + wears_2_1 <= 0
 row.14: - used_2 + wears_2_2 <= 0
 row.15: - used_3 + wears_2_3 <= 0
 row.16: - wears_3_0 - wears_3_1 - wears_3_2 - wears_3_3 <= -1
 row.17: - used_0 + wears_3_0 <= 0
 row.18: - used_1 + wears_3_1 <= 0
 row.19: - used_2 + wears_3_2 <= 0
 row.20: - used_3 + wears_3_3 <= 0
 row.21: + wears_1_0 + wears_2_0 <= 1
 row.22: + wears_1_1 + wears_2_1 <= 1
 row.23: + wears_1_2 + wears_2_2 <= 1
 row.24: + wears_1_3 + wears_2_3 <= 1
 row.25: + wears_1_0 + wears_3_0 <= 1
 row.26: + wears_1_1 + wears_3_1 <= 1
 row.27: + wears_1_2 + wears_3_2 <= 1
 row.28: + wears_1_3 + wears_3_3 <= 1
 row.29: + wears_2_0 + wears_3_0 <= 1
 row.30: + wears_2_1 + wears_3_1 <= 1
 row.31: + wears_2_2 + wears_3_2 <= 1
 row.32: + wears_2_3 + wears_3_3 <= 1
 row.33: - used_0 + used_1 <= 0
 row.34: - used_1 + used_2 <= 0
 row.35: - used_2 + used_3 <= 0
 row.0: + one_20 = 1
Bounds
 0 <= used_0 <= 1
 0 <= used_1 <= 1
 0 <= used_2 <= 1
 0 <= used_3 <= 1
 0 <= wears_0_0 <= 1
 0 <= wears_0_1 <= 1
 0 <= wears_0_2 <= 1
 0 <= wears_0_3 <= 1
 0 <= wears_1_0 <= 1
 0 <= wears_1_1 <= 1
 0 <= wears_1_2 <= 1
 0 <= wears_1_3 <= 1
 0 <= wears_2_0 <= 1
 0 <= wears_2_1 <= 1
 0 <= wears_2_2 <= 1
 0 <= wears_2_3 <= 1
 0 <= wears_3_0 <= 1
 0 <= wears_3_1 <= 1
 0 <= wears_3_2 <= 1
 0 <= wears_3_3 <= 1
 1 <= one_20 <= 1
General
 used_0 used_1 used_2 used_3 wears_0_0 wears_0_1 wears_0_2 wears_0_3
 wears_1_0 wears_1_1 wears_1_2 wears_1_3 wears_2_0 wears_2_1 wears_2_2 wears_2_3
 wears_3_0 wears_3_1 wears_3_2 wears_3_3 one_20
End
