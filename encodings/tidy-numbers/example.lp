\ tidy-numbers, case 1, model digits
\ Which solution is best?
\ Only the first of the 4 objectives is written.
Maximize
 objective: + digit_1 + 0 one_7
Subject To
 row.1: + digit_1 - digit_2 <= 0
 row.2: + digit_2 - digit_3 <= 0
 row.3: + digit_3 - digit_4 <= 0
 row.4: + digit_1 <= 4
 row.5: + digit_2 - 5 when_4 <= 4
 row.6: + digit_3 - 7 when_4 - 7 when_5 <= 2
 row.7: + digit_4 - 8 when_4 - 8 when_5 - 8 when_6 <= 1
 row.8: + digit_3 + 8 when_6 <= 9
 row.9: + digit_2 + 6 when_5 <= 9
 row.10: + digit_1 + 6 when_4 <= 9
 row.0: + one_7 = 1
Bounds
 0 <= digit_1 <= 9
 0 <= digit_2 <= 9
 0 <= digit_3 <= 9
 0 <= digit_4 <= 9
 0 <= when_4 <= 1
 0 <= when_5 <= 1
 0 <= when_6 <= 1
 1 <= one_7 <= 1
General
 digit_1 digit_2 digit_3 digit_4 when_4 when_5 when_6 one_7
End
