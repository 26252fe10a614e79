\ charging-chaos, case 1, model direct
\ Which solution is best?
Minimize
 objective: + flipped_0 + flipped_1 + flipped_2 + 0 one_7
Subject To
 row.1: + 0 one_7 <= 0
 row.2: + flipped_0 + row_3 <= 1
 row.3: - flipped_0 - row_3 <= -1
 row.4: - flipped_0 + row_4 <= 0
 row.5: + flipped_0 - row_4 <= 0
 row.6: + 0 one_7 <= 0
 row.7: + flipped_1 + row_4 <= 1
 row.8: - flipped_1 - row_4 <= -1
 row.9: - flipped_1 + row_3 <= 0
 row.10: + flipped_1 - row_3 <= 0
 row.11: - flipped_2 <= -1
 row.12: - flipped_2 + row_3 <= 0
 row.13: - flipped_2 + row_4 <= 0
 row.14: + flipped_2 - row_3 - row_4 <= 0
 row.15: - row_3 - row_4 <= -1
 row.16: + flipped_0 + row_6 <= 1
 row.17: - flipped_0 - row_6 <= -1
 row.18: - flipped_0 + row_5 <= 0
 row.19: + flipped_0 - row_5 <= 0
 row.20: + flipped_1 + row_5 <= 1
 row.21: - flipped_1 - row_5 <= -1
 row.22: - flipped_1 + row_6 <= 0
 row.23: + flipped_1 - row_6 <= 0
 row.24: - flipped_2 + row_5 <= 0
 row.25: - flipped_2 + row_6 <= 0
 row.26: + flipped_2 - row_5 - row_6 <= 0
 row.27: - row_5 - row_6 <= -1
 row.0: + one_7 = 1
Bounds
 0 <= flipped_0 <= 1
 0 <= flipped_1 <= 1
 0 <= flipped_2 <= 1
 0 <= row_3 <= 1
 0 <= row_4 <= 1
 0 <= row_5 <= 1
 0 <= row_6 <= 1
 1 <= one_7 <= 1
General
 flipped_0 flipped_1 flipped_2 row_3 row_4 row_5 row_6 one_7
End
