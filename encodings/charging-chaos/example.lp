\ charging-chaos, case 1, model candidates
\ Which solution is best?
Minimize
 objective: + ones + 0 one_6
Subject To
 row.1: + word_0 - 2 when_2 <= 5
 row.2: - word_0 - 5 when_2 <= -5
 row.3: + word_0 + when_2 <= 7
 row.4: - word_0 + 6 when_2 <= 0
 row.5: + word_0 + 2 is_3 <= 7
 row.6: - word_0 + 5 is_3 <= 0
 row.7: + word_0 + is_4 <= 7
 row.8: - word_0 + 6 is_4 <= 0
 row.9: - is_3 - is_4 <= -1
 row.10: + ones + is_5 <= 3
 row.11: - ones + 2 is_5 <= 0
 row.12: - is_5 <= -1
 row.13: - is_3 - is_4 + is_5 <= 0
 row.14: + is_3 - is_5 <= 0
 row.15: + is_4 - is_5 <= 0
 row.0: + one_6 = 1
Bounds
 0 <= word_0 <= 7
 0 <= ones <= 3
 0 <= when_2 <= 1
 0 <= is_3 <= 1
 0 <= is_4 <= 1
 0 <= is_5 <= 1
 1 <= one_6 <= 1
General
 word_0 ones when_2 is_3 is_4 is_5 one_6
End
