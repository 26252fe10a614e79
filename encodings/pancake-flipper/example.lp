\ pancake-flipper, case 1, model direct
\ Which solution is best?
Minimize
 objective: + flip_1 + flip_2 + flip_3 + flip_4 + 0 one_10
Subject To
 row.1: + flip_1 - 2 pairs_1 = 1
 row.2: + flip_1 + flip_2 - 2 pairs_2 = 1
 row.3: + flip_1 + flip_2 + flip_3 - 2 pairs_3 = 0
 row.4: + flip_2 + flip_3 + flip_4 - 2 pairs_4 = 1
 row.5: + flip_3 + flip_4 - 2 pairs_5 = 1
 row.6: + flip_4 - 2 pairs_6 = 0
 row.0: + one_10 = 1
Bounds
 0 <= flip_1 <= 1
 0 <= flip_2 <= 1
 0 <= flip_3 <= 1
 0 <= flip_4 <= 1
 0 <= pairs_1 <= 1
 0 <= pairs_2 <= 1
 0 <= pairs_3 <= 1
 0 <= pairs_4 <= 1
 0 <= pairs_5 <= 1
 0 <= pairs_6 <= 1
 1 <= one_10 <= 1
General
 flip_1 flip_2 flip_3 flip_4 pairs_1 pairs_2 pairs_3 pairs_4
 pairs_5 pairs_6 one_10
End
