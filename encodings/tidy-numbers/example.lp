\ tidy-numbers, case 1, model digits
\ Which solution is best?
\ Only the first of the 4 objectives is written.
Maximize
 objective: + digit_0 + 0 one_7
Subject To
 row.1: + digit_0 - digit_1 <= 0
 row.2: + digit_1 - digit_2 <= 0
 row.3: + digit_2 - digit_3 <= 0
 row.4: + digit_0 <= 4
 row.5: + digit_1 - 5 when_4 <= 4
 row.6: + digit_2 - 7 when_4 - 7 when_5 <= 2
 row.7: + digit_3 - 8 when_4 - 8 when_5 - 8 when_6 <= 1
 row.8: + digit_2 + 8 when_6 <= 9
 row.9: + digit_1 + 6 when_5 <= 9
 row.10: + digit_0 + 6 when_4 <= 9
 row.0: + one_7 = 1
Bounds
 0 <= digit_0 <= 9
 0 <= digit_1 <= 9
 0 <= digit_2 <= 9
 0 <= digit_3 <= 9
 0 <= when_4 <= 1
 0 <= when_5 <= 1
 0 <= when_6 <= 1
 1 <= one_7 <= 1
General
 digit_0 digit_1 digit_2 digit_3 when_4 when_5 when_6 one_7
End
