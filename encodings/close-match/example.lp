\ close-match, case 1, model digits
\ Which solution is best?
\ Only the first of the 5 objectives is written.
Minimize
 objective: + gap_1 + 0 one_13
Subject To
 row.1: + borrow_0 <= 0
 row.2: + borrow_2 <= 0
 row.3: + a_1 - b_1 + 15 a_leads + 10 borrow_0 - borrow_1 - gap_1 <= 15
 row.4: - a_1 + b_1 + 14 a_leads - 10 borrow_0 + borrow_1 + gap_1 <= 14
 row.5: - a_1 + b_1 - 14 a_leads + 10 borrow_0 - borrow_1 - gap_1 <= 0
 row.6: + a_1 - b_1 - 15 a_leads - 10 borrow_0 + borrow_1 + gap_1 <= 0
 row.7: + a_1 - b_1 <= 1
 row.8: - a_1 + b_1 <= 1
 row.9: + a_2 - b_2 + 17 a_leads + 10 borrow_1 - borrow_2 - gap_2 <= 17
 row.10: - a_2 + b_2 + 12 a_leads - 10 borrow_1 + borrow_2 + gap_2 <= 12
 row.11: - a_2 + b_2 - 12 a_leads + 10 borrow_1 - borrow_2 - gap_2 <= 0
 row.12: + a_2 - b_2 - 17 a_leads - 10 borrow_1 + borrow_2 + gap_2 <= 0
 row.13: + a_1 - b_1 + 5 when_10 <= 5
 row.14: - a_1 + b_1 + 4 when_10 <= 4
 row.15: + b_2 - 9 a_leads - 9 when_10 <= 0
 row.16: - b_2 + 9 a_leads - 9 when_10 <= 0
 row.17: + a_1 - b_1 + 6 when_11 - 6 above_12 <= 5
 row.18: - a_1 + b_1 + 5 when_11 + 5 above_12 <= 9
 row.19: + a_2 - b_2 - 6 when_11 <= 1
 row.20: - a_2 + b_2 - when_11 <= 1
 row.0: + one_13 = 1
Bounds
 0 <= a_1 <= 9
 7 <= a_2 <= 7
 4 <= b_1 <= 4
 0 <= b_2 <= 9
 0 <= a_leads <= 1
 0 <= borrow_0 <= 1
 0 <= borrow_1 <= 1
 0 <= borrow_2 <= 1
 0 <= gap_1 <= 9
 0 <= gap_2 <= 9
 0 <= when_10 <= 1
 0 <= when_11 <= 1
 0 <= above_12 <= 1
 1 <= one_13 <= 1
General
 a_1 a_2 b_1 b_2 a_leads borrow_0 borrow_1 borrow_2
 gap_1 gap_2 when_10 when_11 above_12 one_13
End
