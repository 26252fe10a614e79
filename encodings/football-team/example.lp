\ football-team, case 1, model direct
\ Which solution is best?
Minimize
 objective: + colours + 0 one_8
Subject To
 row.1: - colours + colour_0 <= -1
 row.2: - colours + colour_1 <= -1
 row.3: - colours + colour_2 <= -1
 row.4: - colours + colour_3 <= -1
 row.5: - colour_1 + colour_2 - 4 above_5 <= -1
 row.6: + colour_1 - colour_2 + 4 above_5 <= 3
 row.7: - colour_1 + colour_3 - 4 above_6 <= -1
 row.8: + colour_1 - colour_3 + 4 above_6 <= 3
 row.9: - colour_2 + colour_3 - 4 above_7 <= -1
 row.10: + colour_2 - colour_3 + 4 above_7 <= 3
 row.0: + one_8 = 1
Bounds
 1 <= colours <= 4
 0 <= colour_0 <= 3
 0 <= colour_1 <= 3
 0 <= colour_2 <= 3
 0 <= colour_3 <= 3
 0 <= above_5 <= 1
 0 <= above_6 <= 1
 0 <= above_7 <= 1
 1 <= one_8 <= 1
General
 colours colour_0 colour_1 colour_2 colour_3 above_5 above_6 above_7
 one_8
End
