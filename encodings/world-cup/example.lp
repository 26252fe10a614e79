\ world-cup, case 1, model direct
\ Which solution is best?
Minimize
 objective: + 7 ticket_1_1 + 4 ticket_1_2 + 9 ticket_2_1 + 0 one_3
Subject To
 row.1: - ticket_1_1 - ticket_2_1 <= -1
 row.2: - ticket_1_1 - ticket_2_1 <= 0
 row.3: - ticket_1_2 - ticket_2_1 <= -2
 row.4: - ticket_1_2 - ticket_2_1 <= -1
 row.0: + one_3 = 1
Bounds
 0 <= ticket_1_1 <= 1
 0 <= ticket_1_2 <= 1
 0 <= ticket_2_1 <= 1
 1 <= one_3 <= 1
General
 ticket_1_1 ticket_1_2 ticket_2_1 one_3
End
