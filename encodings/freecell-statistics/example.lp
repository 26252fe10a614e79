\ freecell-statistics, case 1, model direct
\ Is there a solution?
Minimize
 objective: + 0 one_4
Subject To
 row.1: - 75 games_today + 100 won_today = 0
 row.2: + 100 won_ever - 40 games_ever = 0
 row.3: + won_today - won_ever <= 0
 row.4: + games_today - won_today + won_ever - games_ever <= 0
 row.0: + one_4 = 1
Bounds
 1 <= games_today <= 8
 0 <= won_today <= +inf
 0 <= won_ever <= +inf
 0 <= games_ever <= +inf
 1 <= one_4 <= 1
General
 games_today won_today won_ever games_ever one_4
End
