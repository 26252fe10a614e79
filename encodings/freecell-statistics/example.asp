% freecell-statistics, case 1, model bounded
% Is there a solution?
{ at_least(games_today,2..8) }. :- at_least(games_today,V), V > 2, not at_least(games_today,V-1).
% games_ever = 10000
{ bit(won_today,0..13) }. :- #sum { 2**B : bit(won_today,B) } > 10000. % won_today = 0 + its bits
{ bit(won_ever,0..13) }. :- #sum { 2**B : bit(won_ever,B) } > 10000. % won_ever = 0 + its bits
:- #sum { -75,games_today,V : at_least(games_today,V); 100*2**B,won_today,B : bit(won_today,B) } != 75.
:- #sum { 100*2**B,won_ever,B : bit(won_ever,B) } != 400000.
:- #sum { 1*2**B,won_today,B : bit(won_today,B); -1*2**B,won_ever,B : bit(won_ever,B) } > 0.
:- #sum { 1,games_today,V : at_least(games_today,V); -1*2**B,won_today,B : bit(won_today,B); 1*2**B,won_ever,B : bit(won_ever,B) } > 9999.
