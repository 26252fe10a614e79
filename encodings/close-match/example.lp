\ close-match, case 1, model direct
\ Which solution is best?
\ Only the first of the 3 objectives is written.
Minimize
 objective: + greatest_4 + 0 one_6
Subject To
 row.1: - 10 a_1 - a_2 + 10 b_1 + b_2 - greatest_4 <= 0
 row.2: + 10 a_1 + a_2 - 10 b_1 - b_2 - greatest_4 <= 0
 row.3: + 10 a_1 + a_2 - 10 b_1 - b_2 + greatest_4 - 114 above_5 <= 0
 row.4: - 10 a_1 - a_2 + 10 b_1 + b_2 + greatest_4 + 99 above_5 <= 99
 row.0: + one_6 = 1
Bounds
 0 <= a_1 <= 9
 7 <= a_2 <= 7
 4 <= b_1 <= 4
 0 <= b_2 <= 9
 0 <= greatest_4 <= 57
 0 <= above_5 <= 1
 1 <= one_6 <= 1
General
 a_1 a_2 b_1 b_2 greatest_4 above_5 one_6
End
