\ bullseye, case 1, model direct
\ Which solution is best?
Maximize
 objective: + rings + 0 one_15
Subject To
 row.1: + product_1 <= 40
 row.2: - 2 rings + value_2 = 5
 row.3: - value_2 + 78 bit_3 + part_4 <= 78
 row.4: + value_2 + 85 bit_3 - part_4 <= 85
 row.5: - 85 bit_3 + part_4 <= 0
 row.6: - value_2 + 78 bit_5 + part_6 <= 78
 row.7: + value_2 + 85 bit_5 - part_6 <= 85
 row.8: - 85 bit_5 + part_6 <= 0
 row.9: - value_2 + 78 bit_7 + part_8 <= 78
 row.10: + value_2 + 85 bit_7 - part_8 <= 85
 row.11: - 85 bit_7 + part_8 <= 0
 row.12: - value_2 + 78 bit_9 + part_10 <= 78
 row.13: + value_2 + 85 bit_9 - part_10 <= 85
 row.14: - 85 bit_9 + part_10 <= 0
 row.15: - value_2 + 78 bit_11 + part_12 <= 78
 row.16: + value_2 + 85 bit_11 - part_12 <= 85
 row.17: - 85 bit_11 + part_12 <= 0
 row.18: - value_2 + 78 bit_13 + part_14 <= 78
 row.19: + value_2 + 85 bit_13 - part_14 <= 85
 row.20: - 85 bit_13 + part_14 <= 0
 row.21: + rings - bit_3 - 2 bit_5 - 4 bit_7 - 8 bit_9 - 16 bit_11 - 32 bit_13 = 1
 row.22: + product_1 - value_2 - part_4 - 2 part_6 - 4 part_8 - 8 part_10 - 16 part_12 - 32 part_14 = 0
 row.0: + one_15 = 1
Bounds
 1 <= rings <= 40
 7 <= product_1 <= 3400
 7 <= value_2 <= 85
 0 <= bit_3 <= 1
 0 <= part_4 <= 85
 0 <= bit_5 <= 1
 0 <= part_6 <= 85
 0 <= bit_7 <= 1
 0 <= part_8 <= 85
 0 <= bit_9 <= 1
 0 <= part_10 <= 85
 0 <= bit_11 <= 1
 0 <= part_12 <= 85
 0 <= bit_13 <= 1
 0 <= part_14 <= 85
 1 <= one_15 <= 1
General
 rings product_1 value_2 bit_3 part_4 bit_5 part_6 bit_7
 part_8 bit_9 part_10 bit_11 part_12 bit_13 part_14 one_15
End
