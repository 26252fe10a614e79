\ pancake-flipper, case 1, model direct
\ Which solution is best?
Minimize
 objective: + flip_0 + flip_1 + flip_2 + flip_3 + 0 one_16
Subject To
 row.1: + remainder_4 = 1
 row.2: + remainder_5 = 1
 row.3: + remainder_6 = 0
 row.4: + remainder_7 = 1
 row.5: + remainder_8 = 1
 row.6: + remainder_9 = 0
 row.7: - flip_3 + remainder_9 + 2 quotient_10 = 0
 row.8: - remainder_9 <= 0
 row.9: + remainder_9 <= 1
 row.10: - flip_2 - flip_3 + remainder_8 + 2 quotient_11 = 0
 row.11: - remainder_8 <= 0
 row.12: + remainder_8 <= 1
 row.13: - flip_1 - flip_2 - flip_3 + remainder_7 + 2 quotient_12 = 0
 row.14: - remainder_7 <= 0
 row.15: + remainder_7 <= 1
 row.16: - flip_0 - flip_1 - flip_2 + remainder_6 + 2 quotient_13 = 0
 row.17: - remainder_6 <= 0
 row.18: + remainder_6 <= 1
 row.19: - flip_0 - flip_1 + remainder_5 + 2 quotient_14 = 0
 row.20: - remainder_5 <= 0
 row.21: + remainder_5 <= 1
 row.22: - flip_0 + remainder_4 + 2 quotient_15 = 0
 row.23: - remainder_4 <= 0
 row.24: + remainder_4 <= 1
 row.0: + one_16 = 1
Bounds
 0 <= flip_0 <= 1
 0 <= flip_1 <= 1
 0 <= flip_2 <= 1
 0 <= flip_3 <= 1
 0 <= remainder_4 <= 1
 0 <= remainder_5 <= 1
 0 <= remainder_6 <= 1
 0 <= remainder_7 <= 1
 0 <= remainder_8 <= 1
 0 <= remainder_9 <= 1
 0 <= quotient_10 <= 0
 0 <= quotient_11 <= 1
 0 <= quotient_12 <= 1
 0 <= quotient_13 <= 1
 0 <= quotient_14 <= 1
 0 <= quotient_15 <= 0
 1 <= one_16 <= 1
General
 flip_0 flip_1 flip_2 flip_3 remainder_4 remainder_5 remainder_6 remainder_7
 remainder_8 remainder_9 quotient_10 quotient_11 quotient_12 quotient_13 quotient_14 quotient_15
 one_16
End
