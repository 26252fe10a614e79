\ stock-charts, case 1, model direct
\ Which solution is best?
Minimize
 objective: + charts + 0 one_7
Subject To
 row.1: - charts + chart_0 <= 0
 row.2: - charts + chart_1 <= 0
 row.3: - charts + chart_2 <= 0
 row.4: - charts + chart_3 <= 0
 row.5: + chart_1 - chart_2 - 4 above_5 <= -1
 row.6: - chart_1 + chart_2 + 4 above_5 <= 3
 row.7: + chart_1 - chart_3 - 4 above_6 <= -1
 row.8: - chart_1 + chart_3 + 4 above_6 <= 3
 row.0: + one_7 = 1
Bounds
 1 <= charts <= 4
 1 <= chart_0 <= 4
 1 <= chart_1 <= 4
 1 <= chart_2 <= 4
 1 <= chart_3 <= 4
 0 <= above_5 <= 1
 0 <= above_6 <= 1
 1 <= one_7 <= 1
General
 charts chart_0 chart_1 chart_2 chart_3 above_5 above_6 one_7
End
