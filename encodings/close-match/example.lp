\ close-match, case 1, model blocks
\ Which solution is best?
\ Only the first of the 3 objectives is written.
Minimize
 objective: + gap_1 + 0 one_11
Subject To
 row.1: + apart_0 <= 0
 row.2: + apart_0 - apart_1 <= 0
 row.3: + a_1 - b_1 - 5 apart_1 <= 0
 row.4: - a_1 + b_1 - 4 apart_1 <= 0
 row.5: - a_1 + b_1 + 5 a_leads - 5 apart_0 + 5 apart_1 <= 9
 row.6: + a_1 - b_1 - 6 a_leads - 6 apart_0 + 6 apart_1 <= 5
 row.7: + a_1 - b_1 - 4 apart_0 <= 1
 row.8: - a_1 + b_1 - 3 apart_0 <= 1
 row.9: + a_1 + 9 a_leads + 9 apart_0 <= 18
 row.10: - a_1 - 9 a_leads + 9 apart_0 <= 0
 row.11: + apart_1 - apart_2 <= 0
 row.12: + a_2 - b_2 - 7 apart_2 <= 0
 row.13: - a_2 + b_2 - 2 apart_2 <= 0
 row.14: - a_2 + b_2 + 3 a_leads - 3 apart_1 + 3 apart_2 <= 5
 row.15: + a_2 - b_2 - 8 a_leads - 8 apart_1 + 8 apart_2 <= 7
 row.16: + a_2 - b_2 - 6 apart_1 <= 1
 row.17: - a_2 + b_2 - apart_1 <= 1
 row.18: + b_2 - 9 a_leads + 9 apart_1 <= 9
 row.19: - b_2 + 9 a_leads + 9 apart_1 <= 9
 row.20: + borrow_0 <= 0
 row.21: + borrow_1 <= 0
 row.22: + 10 a_1 + a_2 - 10 b_1 - b_2 + 157 a_leads + 100 borrow_0 - borrow_1 - gap_1 <= 157
 row.23: - 10 a_1 - a_2 + 10 b_1 + b_2 + 142 a_leads - 100 borrow_0 + borrow_1 + gap_1 <= 142
 row.24: + 10 a_1 + a_2 - 10 b_1 - b_2 - 157 a_leads - 100 borrow_0 + borrow_1 + gap_1 <= 0
 row.25: - 10 a_1 - a_2 + 10 b_1 + b_2 - 142 a_leads + 100 borrow_0 - borrow_1 - gap_1 <= 0
 row.0: + one_11 = 1
Bounds
 0 <= a_1 <= 9
 7 <= a_2 <= 7
 4 <= b_1 <= 4
 0 <= b_2 <= 9
 0 <= a_leads <= 1
 0 <= apart_0 <= 1
 0 <= apart_1 <= 1
 0 <= apart_2 <= 1
 0 <= borrow_0 <= 1
 0 <= borrow_1 <= 1
 0 <= gap_1 <= 99
 1 <= one_11 <= 1
General
 a_1 a_2 b_1 b_2 a_leads apart_0 apart_1 apart_2
 borrow_0 borrow_1 gap_1 one_11
End
