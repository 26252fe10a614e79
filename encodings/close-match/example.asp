% close-match, case 1, model direct
% Which solution is best?
{ at_least(a_1,1..9) }. :- at_least(a_1,V), V > 1, not at_least(a_1,V-1).
% a_2 = 7
% b_1 = 4
{ at_least(b_2,1..9) }. :- at_least(b_2,V), V > 1, not at_least(b_2,V-1).
{ at_least(greatest_4,1..57) }. :- at_least(greatest_4,V), V > 1, not at_least(greatest_4,V-1).
{ above_5 }.
:- #sum { -10,a_1,V : at_least(a_1,V); 1,b_2,V : at_least(b_2,V); -1,greatest_4,V : at_least(greatest_4,V) } > -33.
:- #sum { 10,a_1,V : at_least(a_1,V); -1,b_2,V : at_least(b_2,V); -1,greatest_4,V : at_least(greatest_4,V) } > 33.
:- not above_5, #sum { 10,a_1,V : at_least(a_1,V); -1,b_2,V : at_least(b_2,V); 1,greatest_4,V : at_least(greatest_4,V) } > 33.
:- above_5, #sum { -10,a_1,V : at_least(a_1,V); 1,b_2,V : at_least(b_2,V); 1,greatest_4,V : at_least(greatest_4,V) } > -33.
#minimize { 1@3,greatest_4,V : at_least(greatest_4,V) }.
#minimize { 10@2,a_1,V : at_least(a_1,V) }.
#minimize { 1@1,b_2,V : at_least(b_2,V) }.
