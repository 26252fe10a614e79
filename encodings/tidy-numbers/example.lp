\ tidy-numbers, case 1, model direct
\ Which solution is best?
Maximize
 objective: + 1000 digit_0 + 100 digit_1 + 10 digit_2 + digit_3 + 0 one_4
Subject To
 row.1: + digit_0 - digit_1 <= 0
 row.2: + digit_1 - digit_2 <= 0
 row.3: + digit_2 - digit_3 <= 0
 row.4: + 1000 digit_0 + 100 digit_1 + 10 digit_2 + digit_3 <= 4421
 row.0: + one_4 = 1
Bounds
 0 <= digit_0 <= 9
 0 <= digit_1 <= 9
 0 <= digit_2 <= 9
 0 <= digit_3 <= 9
 1 <= one_4 <= 1
General
 digit_0 digit_1 digit_2 digit_3 one_4
End
