\ freecell-statistics, case 1, model bounded
\ Is there a solution?
Minimize
 objective: + 0 one_4
Subject To
 row.1: - 75 games_today + 100 won_today = 0
 row.2: - 40 games_ever + 100 won_ever = 0
 row.3: + won_today - won_ever <= 0
 row.4: + games_today - games_ever - won_today + won_ever <= 0
 row.0: + one_4 = 1
Bounds
 1 <= games_today <= 8
 10000 <= games_ever <= 10000
 0 <= won_today <= 10000
 0 <= won_ever <= 10000
 1 <= one_4 <= 1
General
 games_today games_ever won_today won_ever one_4
End
