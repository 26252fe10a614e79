\ good-news, case 1, model direct
\ Is there a solution?
Minimize
 objective: + 0 one_8
Subject To
 row.1: + news_1_2 + news_1_3 = 0
 row.2: - news_1_2 + news_2_3 - news_3_2 = 0
 row.3: - news_2_3 - news_1_3 + news_3_2 = 0
 row.4: + news_1_2 - 10 above_4 <= -1
 row.5: - news_1_2 + 10 above_4 <= 9
 row.6: + news_2_3 - 10 above_5 <= -1
 row.7: - news_2_3 + 10 above_5 <= 9
 row.8: + news_1_3 - 10 above_6 <= -1
 row.9: - news_1_3 + 10 above_6 <= 9
 row.10: + news_3_2 - 10 above_7 <= -1
 row.11: - news_3_2 + 10 above_7 <= 9
 row.0: + one_8 = 1
Bounds
 -9 <= news_1_2 <= 9
 -9 <= news_2_3 <= 9
 -9 <= news_1_3 <= 9
 -9 <= news_3_2 <= 9
 0 <= above_4 <= 1
 0 <= above_5 <= 1
 0 <= above_6 <= 1
 0 <= above_7 <= 1
 1 <= one_8 <= 1
General
 news_1_2 news_2_3 news_1_3 news_3_2 above_4 above_5 above_6 above_7
 one_8
End
