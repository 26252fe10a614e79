\ expogo, case 1, model direct
\ Which solution is best?
Minimize
 objective: + jumps + 0 one_160
Subject To
 row.1: + north_1 + south_1 + east_1 + west_1 = 1
 row.2: + north_2 + south_2 + east_2 + west_2 + when_129 = 1
 row.3: + north_3 + south_3 + east_3 + west_3 + when_130 = 1
 row.4: + north_4 + south_4 + east_4 + west_4 + when_131 = 1
 row.5: + north_5 + south_5 + east_5 + west_5 + when_132 = 1
 row.6: + north_6 + south_6 + east_6 + west_6 + when_133 = 1
 row.7: + north_7 + south_7 + east_7 + west_7 + when_134 = 1
 row.8: + north_8 + south_8 + east_8 + west_8 + when_135 = 1
 row.9: + north_9 + south_9 + east_9 + west_9 + when_136 = 1
 row.10: + north_10 + south_10 + east_10 + west_10 + when_137 = 1
 row.11: + north_11 + south_11 + east_11 + west_11 + when_138 = 1
 row.12: + north_12 + south_12 + east_12 + west_12 + when_139 = 1
 row.13: + north_13 + south_13 + east_13 + west_13 + when_140 = 1
 row.14: + north_14 + south_14 + east_14 + west_14 + when_141 = 1
 row.15: + north_15 + south_15 + east_15 + west_15 + when_142 = 1
 row.16: + north_16 + south_16 + east_16 + west_16 + when_143 = 1
 row.17: + north_17 + south_17 + east_17 + west_17 + when_144 = 1
 row.18: + north_18 + south_18 + east_18 + west_18 + when_145 = 1
 row.19: + north_19 + south_19 + east_19 + west_19 + when_146 = 1
 row.20: + north_20 + south_20 + east_20 + west_20 + when_147 = 1
 row.21: + north_21 + south_21 + east_21 + west_21 + when_148 = 1
 row.22: + north_22 + south_22 + east_22 + west_22 + when_149 = 1
 row.23: + north_23 + south_23 + east_23 + west_23 + when_150 = 1
 row.24: + north_24 + south_24 + east_24 + west_24 + when_151 = 1
 row.25: + north_25 + south_25 + east_25 + west_25 + when_152 = 1
 row.26: + north_26 + south_26 + east_26 + west_26 + when_153 = 1
 row.27: + north_27 + south_27 + east_27 + west_27 + when_154 = 1
 row.28: + north_28 + south_28 + east_28 + west_28 + when_155 = 1
 row.29: + north_29 + south_29 + east_29 + west_29 + when_156 = 1
 row.30: + north_30 + south_30 + east_30 + west_30 + when_157 = 1
 row.31: + north_31 + south_31 + east_31 + west_31 + when_158 = 1
 row.32: + north_32 + south_32 + east_32 + west_32 + when_159 = 1
 row.33: + east_1 - west_1 + 2 east_2 - 2 west_2 + 4 east_3 - 4 west_3 + 8 east_4 - 8 west_4
   + 16 east_5 - 16 west_5 + 32 east_6 - 32 west_6 + 64 east_7 - 64 west_7 + 128 east_8 - 128 west_8
   + 256 east_9 - 256 west_9 + 512 east_10 - 512 west_10 + 1024 east_11 - 1024 west_11 + 2048 east_12 - 2048 west_12
   + 4096 east_13 - 4096 west_13 + 8192 east_14 - 8192 west_14 + 16384 east_15 - 16384 west_15 + 32768 east_16 - 32768 west_16
   + 65536 east_17 - 65536 west_17 + 131072 east_18 - 131072 west_18 + 262144 east_19 - 262144 west_19 + 524288 east_20 - 524288 west_20
   + 1048576 east_21 - 1048576 west_21 + 2097152 east_22 - 2097152 west_22 + 4194304 east_23 - 4194304 west_23 + 8388608 east_24 - 8388608 west_24
   + 16777216 east_25 - 16777216 west_25 + 33554432 east_26 - 33554432 west_26 + 67108864 east_27 - 67108864 west_27 + 134217728 east_28 - 134217728 west_28
   + 268435456 east_29 - 268435456 west_29 + 536870912 east_30 - 536870912 west_30 + 1073741824 east_31 - 1073741824 west_31 + 2147483648 east_32 - 2147483648 west_32 = 5
 row.34: + north_1 - south_1 + 2 north_2 - 2 south_2 + 4 north_3 - 4 south_3 + 8 north_4 - 8 south_4
   + 16 north_5 - 16 south_5 + 32 north_6 - 32 south_6 + 64 north_7 - 64 south_7 + 128 north_8 - 128 south_8
   + 256 north_9 - 256 south_9 + 512 north_10 - 512 south_10 + 1024 north_11 - 1024 south_11 + 2048 north_12 - 2048 south_12
   + 4096 north_13 - 4096 south_13 + 8192 north_14 - 8192 south_14 + 16384 north_15 - 16384 south_15 + 32768 north_16 - 32768 south_16
   + 65536 north_17 - 65536 south_17 + 131072 north_18 - 131072 south_18 + 262144 north_19 - 262144 south_19 + 524288 north_20 - 524288 south_20
   + 1048576 north_21 - 1048576 south_21 + 2097152 north_22 - 2097152 south_22 + 4194304 north_23 - 4194304 south_23 + 8388608 north_24 - 8388608 south_24
   + 16777216 north_25 - 16777216 south_25 + 33554432 north_26 - 33554432 south_26 + 67108864 north_27 - 67108864 south_27 + 134217728 north_28 - 134217728 south_28
   + 268435456 north_29 - 268435456 south_29 + 536870912 north_30 - 536870912 south_30 + 1073741824 north_31 - 1073741824 south_31 + 2147483648 north_32 - 2147483648 south_32 = -2
 row.35: + jumps + when_159 <= 32
 row.36: - jumps - 31 when_159 <= -32
 row.37: + jumps + 2 when_158 <= 32
 row.38: - jumps - 30 when_158 <= -31
 row.39: + jumps + 3 when_157 <= 32
 row.40: - jumps - 29 when_157 <= -30
 row.41: + jumps + 4 when_156 <= 32
 row.42: - jumps - 28 when_156 <= -29
 row.43: + jumps + 5 when_155 <= 32
 row.44: - jumps - 27 when_155 <= -28
 row.45: + jumps + 6 when_154 <= 32
 row.46: - jumps - 26 when_154 <= -27
 row.47: + jumps + 7 when_153 <= 32
 row.48: - jumps - 25 when_153 <= -26
 row.49: + jumps + 8 when_152 <= 32
 row.50: - jumps - 24 when_152 <= -25
 row.51: + jumps + 9 when_151 <= 32
 row.52: - jumps - 23 when_151 <= -24
 row.53: + jumps + 10 when_150 <= 32
 row.54: - jumps - 22 when_150 <= -23
 row.55: + jumps + 11 when_149 <= 32
 row.56: - jumps - 21 when_149 <= -22
 row.57: + jumps + 12 when_148 <= 32
 row.58: - jumps - 20 when_148 <= -21
 row.59: + jumps + 13 when_147 <= 32
 row.60: - jumps - 19 when_147 <= -20
 row.61: + jumps + 14 when_146 <= 32
 row.62: - jumps - 18 when_146 <= -19
 row.63: + jumps + 15 when_145 <= 32
 row.64: - jumps - 17 when_145 <= -18
 row.65: + jumps + 16 when_144 <= 32
 row.66: - jumps - 16 when_144 <= -17
 row.67: + jumps + 17 when_143 <= 32
 row.68: - jumps - 15 when_143 <= -16
 row.69: + jumps + 18 when_142 <= 32
 row.70: - jumps - 14 when_142 <= -15
 row.71: + jumps + 19 when_141 <= 32
 row.72: - jumps - 13 when_141 <= -14
 row.73: + jumps + 20 when_140 <= 32
 row.74: - jumps - 12 when_140 <= -13
 row.75: + jumps + 21 when_139 <= 32
 row.76: - jumps - 11 when_139 <= -12
 row.77: + jumps + 22 when_138 <= 32
 row.78: - jumps - 10 when_138 <= -11
 row.79: + jumps + 23 when_137 <= 32
 row.80: - jumps - 9 when_137 <= -10
 row.81: + jumps + 24 when_136 <= 32
 row.82: - jumps - 8 when_136 <= -9
 row.83: + jumps + 25 when_135 <= 32
 row.84: - jumps - 7 when_135 <= -8
 row.85: + jumps + 26 when_134 <= 32
 row.86: - jumps - 6 when_134 <= -7
 row.87: + jumps + 27 when_133 <= 32
 row.88: - jumps - 5 when_133 <= -6
 row.89: + jumps + 28 when_132 <= 32
 row.90: - jumps - 4 when_132 <= -5
 row.91: + jumps + 29 when_131 <= 32
 row.92: - jumps - 3 when_131 <= -4
 row.93: + jumps + 30 when_130 <= 32
 row.94: - jumps - 2 when_130 <= -3
 row.95: + jumps + 31 when_129 <= 32
 row.96: - jumps - when_129 <= -2
 row.0: + one_160 = 1
Bounds
 1 <= jumps <= 32
 0 <= north_1 <= 1
 0 <= south_1 <= 1
 0 <= east_1 <= 1
 0 <= west_1 <= 1
 0 <= north_2 <= 1
 0 <= south_2 <= 1
 0 <= east_2 <= 1
 0 <= west_2 <= 1
 0 <= north_3 <= 1
 0 <= south_3 <= 1
 0 <= east_3 <= 1
 0 <= west_3 <= 1
 0 <= north_4 <= 1
 0 <= south_4 <= 1
 0 <= east_4 <= 1
 0 <= west_4 <= 1
 0 <= north_5 <= 1
 0 <= south_5 <= 1
 0 <= east_5 <= 1
 0 <= west_5 <= 1
 0 <= north_6 <= 1
 0 <= south_6 <= 1
 0 <= east_6 <= 1
 0 <= west_6 <= 1
 0 <= north_7 <= 1
 0 <= south_7 <= 1
 0 <= east_7 <= 1
 0 <= west_7 <= 1
 0 <= north_8 <= 1
 0 <= south_8 <= 1
 0 <= east_8 <= 1
 0 <= west_8 <= 1
 0 <= north_9 <= 1
 0 <= south_9 <= 1
 0 <= east_9 <= 1
 0 <= west_9 <= 1
 0 <= north_10 <= 1
 0 <= south_10 <= 1
 0 <= east_10 <= 1
 0 <= west_10 <= 1
 0 <= north_11 <= 1
 0 <= south_11 <= 1
 0 <= east_11 <= 1
 0 <= west_11 <= 1
 0 <= north_12 <= 1
 0 <= south_12 <= 1
 0 <= east_12 <= 1
 0 <= west_12 <= 1
 0 <= north_13 <= 1
 0 <= south_13 <= 1
 0 <= east_13 <= 1
 0 <= west_13 <= 1
 0 <= north_14 <= 1
 0 <= south_14 <= 1
 0 <= east_14 <= 1
 0 <= west_14 <= 1
 0 <= north_15 <= 1
 0 <= south_15 <= 1
 0 <= east_15 <= 1
 0 <= west_15 <= 1
 0 <= north_16 <= 1
 0 <= south_16 <= 1
 0 <= east_16 <= 1
 0 <= west_16 <= 1
 0 <= north_17 <= 1
 0 <= south_17 <= 1
 0 <= east_17 <= 1
 0 <= west_17 <= 1
 0 <= north_18 <= 1
 0 <= south_18 <= 1
 0 <= east_18 <= 1
 0 <= west_18 <= 1
 0 <= north_19 <= 1
 0 <= south_19 <= 1
 0 <= east_19 <= 1
 0 <= west_19 <= 1
 0 <= north_20 <= 1
 0 <= south_20 <= 1
 0 <= east_20 <= 1
 0 <= west_20 <= 1
 0 <= north_21 <= 1
 0 <= south_21 <= 1
 0 <= east_21 <= 1
 0 <= west_21 <= 1
 0 <= north_22 <= 1
 0 <= south_22 <= 1
 0 <= east_22 <= 1
 0 <= west_22 <= 1
 0 <= north_23 <= 1
 0 <= south_23 <= 1
 0 <= east_23 <= 1
 0 <= west_23 <= 1
 0 <= north_24 <= 1
 0 <= south_24 <= 1
 0 <= east_24 <= 1
 0 <= west_24 <= 1
 0 <= north_25 <= 1
 0 <= south_25 <= 1
 0 <= east_25 <= 1
 0 <= west_25 <= 1
 0 <= north_26 <= 1
 0 <= south_26 <= 1
 0 <= east_26 <= 1
 0 <= west_26 <= 1
 0 <= north_27 <= 1
 0 <= south_27 <= 1
 0 <= east_27 <= 1
 0 <= west_27 <= 1
 0 <= north_28 <= 1
 0 <= south_28 <= 1
 0 <= east_28 <= 1
 0 <= west_28 <= 1
 0 <= north_29 <= 1
 0 <= south_29 <= 1
 0 <= east_29 <= 1
 0 <= west_29 <= 1
 0 <= north_30 <= 1
 0 <= south_30 <= 1
 0 <= east_30 <= 1
 0 <= west_30 <= 1
 0 <= north_31 <= 1
 0 <= south_31 <= 1
 0 <= east_31 <= 1
 0 <= west_31 <= 1
 0 <= north_32 <= 1
 0 <= south_32 <= 1
 0 <= east_32 <= 1
 0 <= west_32 <= 1
 0 <= when_129 <= 1
 0 <= when_130 <= 1
 0 <= when_131 <= 1
 0 <= when_132 <= 1
 0 <= when_133 <= 1
 0 <= when_134 <= 1
 0 <= when_135 <= 1
 0 <= when_136 <= 1
 0 <= when_137 <= 1
 0 <= when_138 <= 1
 0 <= when_139 <= 1
 0 <= when_140 <= 1
 0 <= when_141 <= 1
 0 <= when_142 <= 1
 0 <= when_143 <= 1
 0 <= when_144 <= 1
 0 <= when_145 <= 1
 0 <= when_146 <= 1
 0 <= when_147 <= 1
 0 <= when_148 <= 1
 0 <= when_149 <= 1
 0 <= when_150 <= 1
 0 <= when_151 <= 1
 0 <= when_152 <= 1
 0 <= when_153 <= 1
 0 <= when_154 <= 1
 0 <= when_155 <= 1
 0 <= when_156 <= 1
 0 <= when_157 <= 1
 0 <= when_158 <= 1
 0 <= when_159 <= 1
 1 <= one_160 <= 1
General
 jumps north_1 south_1 east_1 west_1 north_2 south_2 east_2
 west_2 north_3 south_3 east_3 west_3 north_4 south_4 east_4
 west_4 north_5 south_5 east_5 west_5 north_6 south_6 east_6
 west_6 north_7 south_7 east_7 west_7 north_8 south_8 east_8
 west_8 north_9 south_9 east_9 west_9 north_10 south_10 east_10
 west_10 north_11 south_11 east_11 west_11 north_12 south_12 east_12
 west_12 north_13 south_13 east_13 west_13 north_14 south_14 east_14
 west_14 north_15 south_15 east_15 west_15 north_16 south_16 east_16
 west_16 north_17 south_17 east_17 west_17 north_18 south_18 east_18
 west_18 north_19 south_19 east_19 west_19 north_20 south_20 east_20
 west_20 north_21 south_21 east_21 west_21 north_22 south_22 east_22
 west_22 north_23 south_23 east_23 west_23 north_24 south_24 east_24
 west_24 north_25 south_25 east_25 west_25 north_26 south_26 east_26
 west_26 north_27 south_27 east_27 west_27 north_28 south_28 east_28
 west_28 north_29 south_29 east_29 west_29 north_30 south_30 east_30
 west_30 north_31 south_31 east_31 west_31 north_32 south_32 east_32
 west_32 when_129 when_130 when_131 when_132 when_133 when_134 when_135
 when_136 when_137 when_138 when_139 when_140 when_141 when_142 when_143
 when_144 when_145 when_146 when_147 when_148 when_149 when_150 when_151
 when_152 when_153 when_154 when_155 when_156 when_157 when_158 when_159
 one_160
End
