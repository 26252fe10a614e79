% triangle-areas, case 1, model linear
% Is there a solution?
{ at_least(x3,1..3) }. :- at_least(x3,V), V > 1, not at_least(x3,V-1).
{ at_least(y3,1..3) }. :- at_least(y3,V), V > 1, not at_least(y3,V-1).
:- #sum { -1,x3,V : at_least(x3,V); 4,y3,V : at_least(y3,V) } != 7.
