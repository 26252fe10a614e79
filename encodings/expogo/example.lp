\ expogo, case 1, model direct
\ Which solution is best?
Minimize
 objective: + jumps + 0 one_161
Subject To
 row.1: + jumps - 32 holds_129 <= 0
 row.2: + north_1 + south_1 + east_1 + west_1 - holds_129 = 0
 row.3: - jumps + holds_130 <= -1
 row.4: + jumps - 31 holds_130 <= 1
 row.5: + north_2 + south_2 + east_2 + west_2 - holds_130 = 0
 row.6: - jumps + 2 holds_131 <= -1
 row.7: + jumps - 30 holds_131 <= 2
 row.8: + north_3 + south_3 + east_3 + west_3 - holds_131 = 0
 row.9: - jumps + 3 holds_132 <= -1
 row.10: + jumps - 29 holds_132 <= 3
 row.11: + north_4 + south_4 + east_4 + west_4 - holds_132 = 0
 row.12: - jumps + 4 holds_133 <= -1
 row.13: + jumps - 28 holds_133 <= 4
 row.14: + north_5 + south_5 + east_5 + west_5 - holds_133 = 0
 row.15: - jumps + 5 holds_134 <= -1
 row.16: + jumps - 27 holds_134 <= 5
 row.17: + north_6 + south_6 + east_6 + west_6 - holds_134 = 0
 row.18: - jumps + 6 holds_135 <= -1
 row.19: + jumps - 26 holds_135 <= 6
 row.20: + north_7 + south_7 + east_7 + west_7 - holds_135 = 0
 row.21: - jumps + 7 holds_136 <= -1
 row.22: + jumps - 25 holds_136 <= 7
 row.23: + north_8 + south_8 + east_8 + west_8 - holds_136 = 0
 row.24: - jumps + 8 holds_137 <= -1
 row.25: + jumps - 24 holds_137 <= 8
 row.26: + north_9 + south_9 + east_9 + west_9 - holds_137 = 0
 row.27: - jumps + 9 holds_138 <= -1
 row.28: + jumps - 23 holds_138 <= 9
 row.29: + north_10 + south_10 + east_10 + west_10 - holds_138 = 0
 row.30: - jumps + 10 holds_139 <= -1
 row.31: + jumps - 22 holds_139 <= 10
 row.32: + north_11 + south_11 + east_11 + west_11 - holds_139 = 0
 row.33: - jumps + 11 holds_140 <= -1
 row.34: + jumps - 21 holds_140 <= 11
 row.35: + north_12 + south_12 + east_12 + west_12 - holds_140 = 0
 row.36: - jumps + 12 holds_141 <= -1
 row.37: + jumps - 20 holds_141 <= 12
 row.38: + north_13 + south_13 + east_13 + west_13 - holds_141 = 0
 row.39: - jumps + 13 holds_142 <= -1
 row.40: + jumps - 19 holds_142 <= 13
 row.41: + north_14 + south_14 + east_14 + west_14 - holds_142 = 0
 row.42: - jumps + 14 holds_143 <= -1
 row.43: + jumps - 18 holds_143 <= 14
 row.44: + north_15 + south_15 + east_15 + west_15 - holds_143 = 0
 row.45: - jumps + 15 holds_144 <= -1
 row.46: + jumps - 17 holds_144 <= 15
 row.47: + north_16 + south_16 + east_16 + west_16 - holds_144 = 0
 row.48: - jumps + 16 holds_145 <= -1
 row.49: + jumps - 16 holds_145 <= 16
 row.50: + north_17 + south_17 + east_17 + west_17 - holds_145 = 0
 row.51: - jumps + 17 holds_146 <= -1
 row.52: + jumps - 15 holds_146 <= 17
 row.53: + north_18 + south_18 + east_18 + west_18 - holds_146 = 0
 row.54: - jumps + 18 holds_147 <= -1
 row.55: + jumps - 14 holds_147 <= 18
 row.56: + north_19 + south_19 + east_19 + west_19 - holds_147 = 0
 row.57: - jumps + 19 holds_148 <= -1
 row.58: + jumps - 13 holds_148 <= 19
 row.59: + north_20 + south_20 + east_20 + west_20 - holds_148 = 0
 row.60: - jumps + 20 holds_149 <= -1
 row.61: + jumps - 12 holds_149 <= 20
 row.62: + north_21 + south_21 + east_21 + west_21 - holds_149 = 0
 row.63: - jumps + 21 holds_150 <= -1
 row.64: + jumps - 11 holds_150 <= 21
 row.65: + north_22 + south_22 + east_22 + west_22 - holds_150 = 0
 row.66: - jumps + 22 holds_151 <= -1
 row.67: + jumps - 10 holds_151 <= 22
 row.68: + north_23 + south_23 + east_23 + west_23 - holds_151 = 0
 row.69: - jumps + 23 holds_152 <= -1
 row.70: + jumps - 9 holds_152 <= 23
 row.71: + north_24 + south_24 + east_24 + west_24 - holds_152 = 0
 row.72: - jumps + 24 holds_153 <= -1
 row.73: + jumps - 8 holds_153 <= 24
 row.74: + north_25 + south_25 + east_25 + west_25 - holds_153 = 0
 row.75: - jumps + 25 holds_154 <= -1
 row.76: + jumps - 7 holds_154 <= 25
 row.77: + north_26 + south_26 + east_26 + west_26 - holds_154 = 0
 row.78: - jumps + 26 holds_155 <= -1
 row.79: + jumps - 6 holds_155 <= 26
 row.80: + north_27 + south_27 + east_27 + west_27 - holds_155 = 0
 row.81: - jumps + 27 holds_156 <= -1
 row.82: + jumps - 5 holds_156 <= 27
 row.83: + north_28 + south_28 + east_28 + west_28 - holds_156 = 0
 row.84: - jumps + 28 holds_157 <= -1
 row.85: + jumps - 4 holds_157 <= 28
 row.86: + north_29 + south_29 + east_29 + west_29 - holds_157 = 0
 row.87: - jumps + 29 holds_158 <= -1
 row.88: + jumps - 3 holds_158 <= 29
 row.89: + north_30 + south_30 + east_30 + west_30 - holds_158 = 0
 row.90: - jumps + 30 holds_159 <= -1
 row.91: + jumps - 2 holds_159 <= 30
 row.92: + north_31 + south_31 + east_31 + west_31 - holds_159 = 0
 row.93: - jumps + 31 holds_160 <= -1
 row.94: + jumps - holds_160 <= 31
 row.95: + north_32 + south_32 + east_32 + west_32 - holds_160 = 0
 row.96: + east_1 - west_1 + 2 east_2 - 2 west_2 + 4 east_3 - 4 west_3 + 8 east_4 - 8 west_4
   + 16 east_5 - 16 west_5 + 32 east_6 - 32 west_6 + 64 east_7 - 64 west_7 + 128 east_8 - 128 west_8
   + 256 east_9 - 256 west_9 + 512 east_10 - 512 west_10 + 1024 east_11 - 1024 west_11 + 2048 east_12 - 2048 west_12
   + 4096 east_13 - 4096 west_13 + 8192 east_14 - 8192 west_14 + 16384 east_15 - 16384 west_15 + 32768 east_16 - 32768 west_16
   + 65536 east_17 - 65536 west_17 + 131072 east_18 - 131072 west_18 + 262144 east_19 - 262144 west_19 + 524288 east_20 - 524288 west_20
   + 1048576 east_21 - 1048576 west_21 + 2097152 east_22 - 2097152 west_22 + 4194304 east_23 - 4194304 west_23 + 8388608 east_24 - 8388608 west_24
   + 16777216 east_25 - 16777216 west_25 + 33554432 east_26 - 33554432 west_26 + 67108864 east_27 - 67108864 west_27 + 134217728 east_28 - 134217728 west_28
   + 268435456 east_29 - 268435456 west_29 + 536870912 east_30 - 536870912 west_30 + 1073741824 east_31 - 1073741824 west_31 + 2147483648 east_32 - 2147483648 west_32 = 5
 row.97: + north_1 - south_1 + 2 north_2 - 2 south_2 + 4 north_3 - 4 south_3 + 8 north_4 - 8 south_4
   + 16 north_5 - 16 south_5 + 32 north_6 - 32 south_6 + 64 north_7 - 64 south_7 + 128 north_8 - 128 south_8
   + 256 north_9 - 256 south_9 + 512 north_10 - 512 south_10 + 1024 north_11 - 1024 south_11 + 2048 north_12 - 2048 south_12
   + 4096 north_13 - 4096 south_13 + 8192 north_14 - 8192 south_14 + 16384 north_15 - 16384 south_15 + 32768 north_16 - 32768 south_16
   + 65536 north_17 - 65536 south_17 + 131072 north_18 - 131072 south_18 + 262144 north_19 - 262144 south_19 + 524288 north_20 - 524288 south_20
   + 1048576 north_21 - 1048576 south_21 + 2097152 north_22 - 2097152 south_22 + 4194304 north_23 - 4194304 south_23 + 8388608 north_24 - 8388608 south_24
   + 16777216 north_25 - 16777216 south_25 + 33554432 north_26 - 33554432 south_26 + 67108864 north_27 - 67108864 south_27 + 134217728 north_28 - 134217728 south_28
   + 268435456 north_29 - 268435456 south_29 + 536870912 north_30 - 536870912 south_30 + 1073741824 north_31 - 1073741824 south_31 + 2147483648 north_32 - 2147483648 south_32 = -2
 row.0: + one_161 = 1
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
 0 <= holds_129 <= 1
 0 <= holds_130 <= 1
 0 <= holds_131 <= 1
 0 <= holds_132 <= 1
 0 <= holds_133 <= 1
 0 <= holds_134 <= 1
 0 <= holds_135 <= 1
 0 <= holds_136 <= 1
 0 <= holds_137 <= 1
 0 <= holds_138 <= 1
 0 <= holds_139 <= 1
 0 <= holds_140 <= 1
 0 <= holds_141 <= 1
 0 <= holds_142 <= 1
 0 <= holds_143 <= 1
 0 <= holds_144 <= 1
 0 <= holds_145 <= 1
 0 <= holds_146 <= 1
 0 <= holds_147 <= 1
 0 <= holds_148 <= 1
 0 <= holds_149 <= 1
 0 <= holds_150 <= 1
 0 <= holds_151 <= 1
 0 <= holds_152 <= 1
 0 <= holds_153 <= 1
 0 <= holds_154 <= 1
 0 <= holds_155 <= 1
 0 <= holds_156 <= 1
 0 <= holds_157 <= 1
 0 <= holds_158 <= 1
 0 <= holds_159 <= 1
 0 <= holds_160 <= 1
 1 <= one_161 <= 1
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
 west_32 holds_129 holds_130 holds_131 holds_132 holds_133 holds_134 holds_135
 holds_136 holds_137 holds_138 holds_139 holds_140 holds_141 holds_142 holds_143
 holds_144 holds_145 holds_146 holds_147 holds_148 holds_149 holds_150 holds_151
 holds_152 holds_153 holds_154 holds_155 holds_156 holds_157 holds_158 holds_159
 holds_160 one_161
End
