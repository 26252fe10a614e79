\ kiddie-pool, case 1, model direct
\ Which solution is best?
Minimize
 objective: + finish + 0 one_3
Subject To
 row.1: - finish + time_0 <= 0
 row.2: - finish + time_1 <= 0
 row.3: + 20000 time_0 + 30000 time_1 = 120000
 row.4: - 2000000000 time_0 + 6000000000 time_1 = 0
 row.0: + one_3 = 1
Bounds
 0 <= finish <= +inf
 0 <= time_0 <= +inf
 0 <= time_1 <= +inf
 1 <= one_3 <= 1
General
 one_3
End
