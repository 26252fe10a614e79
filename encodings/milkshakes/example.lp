\ milkshakes, case 1, model clauses
\ Which solution is best?
Minimize
 objective: + malted_0 + malted_1 + malted_2 + malted_3 + 0 one_4
Subject To
 row.1: - malted_1 <= -1
 row.2: + malted_1 - malted_2 <= 0
 row.3: + malted_2 + malted_3 <= 1
 row.0: + one_4 = 1
Bounds
 0 <= malted_0 <= 1
 0 <= malted_1 <= 1
 0 <= malted_2 <= 1
 0 <= malted_3 <= 1
 1 <= one_4 <= 1
General
 malted_0 malted_1 malted_2 malted_3 one_4
End
