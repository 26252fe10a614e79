\ world-cup, case 1, model direct
\ Which solution is best?
Minimize
 objective: + 7 ticket_0_0 + 4 ticket_0_1 + 9 ticket_1_0 + 0 one_3
Subject To
 row.1: - ticket_0_0 - ticket_1_0 <= -1
 row.2: - ticket_0_0 - ticket_1_0 <= 0
 row.3: - ticket_0_1 - ticket_1_0 <= -2
 row.4: - ticket_0_1 - ticket_1_0 <= -1
 row.0: + one_3 = 1
Bounds
 0 <= ticket_0_0 <= 1
 0 <= ticket_0_1 <= 1
 0 <= ticket_1_0 <= 1
 1 <= one_3 <= 1
General
 ticket_0_0 ticket_0_1 ticket_1_0 one_3
End
