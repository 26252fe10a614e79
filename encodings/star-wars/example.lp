\ star-wars, case 1, model paper
\ Which solution is best?
Minimize
 objective: + power + 0 one_4
Subject To
 row.1: - x - y - z - power <= 0
 row.2: - x - y + z - power <= 0
 row.3: - x + y - z - power <= 0
 row.4: - x + y + z - power <= 0
 row.5: + x - y - z - power <= 0
 row.6: + x - y + z - power <= 0
 row.7: + x + y - z - power <= 0
 row.8: + x + y + z - power <= 0
 row.9: - x - y - z - 2 power <= -8
 row.10: - x - y + z - 2 power <= -8
 row.11: - x + y - z - 2 power <= -4
 row.12: - x + y + z - 2 power <= -4
 row.13: + x - y - z - 2 power <= 4
 row.14: + x - y + z - 2 power <= 4
 row.15: + x + y - z - 2 power <= 8
 row.16: + x + y + z - 2 power <= 8
 row.17: - x - y - z - power <= -9
 row.18: - x - y + z - power <= -3
 row.19: - x + y - z - power <= 1
 row.20: - x + y + z - power <= 7
 row.21: + x - y - z - power <= -7
 row.22: + x - y + z - power <= -1
 row.23: + x + y - z - power <= 3
 row.24: + x + y + z - power <= 9
 row.0: + one_4 = 1
Bounds
 0 <= x <= 6
 0 <= y <= 5
 0 <= z <= 3
 0 <= power <= 14
 1 <= one_4 <= 1
General
 one_4
End
