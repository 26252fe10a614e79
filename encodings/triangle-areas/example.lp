\ triangle-areas, case 1, model paper
\ Is there a solution?
Minimize
 objective: + 0 one_16
Subject To
 row.1: + greatest_4 = 7
 row.2: - greatest_4 - product_5 + product_6 <= 0
 row.3: - greatest_4 + product_5 - product_6 <= 0
 row.4: + greatest_4 + product_5 - product_6 - 24 above_7 <= 0
 row.5: + greatest_4 - product_5 + product_6 + 24 above_7 <= 24
 row.6: - x3 + 4 bit_8 + part_9 <= 4
 row.7: + x3 + 4 bit_8 - part_9 <= 4
 row.8: - 4 bit_8 + part_9 <= 0
 row.9: - x3 + 4 bit_10 + part_11 <= 4
 row.10: + x3 + 4 bit_10 - part_11 <= 4
 row.11: - 4 bit_10 + part_11 <= 0
 row.12: + y2 - bit_8 - 2 bit_10 = 0
 row.13: + product_6 - part_9 - 2 part_11 = 0
 row.14: - x2 + 4 bit_12 + part_13 <= 4
 row.15: + x2 + 4 bit_12 - part_13 <= 4
 row.16: - 4 bit_12 + part_13 <= 0
 row.17: - x2 + 4 bit_14 + part_15 <= 4
 row.18: + x2 + 4 bit_14 - part_15 <= 4
 row.19: - 4 bit_14 + part_15 <= 0
 row.20: + y3 - bit_12 - 2 bit_14 = 0
 row.21: + product_5 - part_13 - 2 part_15 = 0
 row.0: + one_16 = 1
Bounds
 0 <= x2 <= 4
 0 <= x3 <= 4
 0 <= y2 <= 3
 0 <= y3 <= 3
 0 <= greatest_4 <= 12
 0 <= product_5 <= 12
 0 <= product_6 <= 12
 0 <= above_7 <= 1
 0 <= bit_8 <= 1
 0 <= part_9 <= 4
 0 <= bit_10 <= 1
 0 <= part_11 <= 4
 0 <= bit_12 <= 1
 0 <= part_13 <= 4
 0 <= bit_14 <= 1
 0 <= part_15 <= 4
 1 <= one_16 <= 1
General
 x2 x3 y2 y3 greatest_4 product_5 product_6 above_7
 bit_8 part_9 bit_10 part_11 bit_12 part_13 bit_14 part_15
 one_16
End
