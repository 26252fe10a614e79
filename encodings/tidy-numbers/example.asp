% tidy-numbers, case 1, model direct
% Which solution is best?
{ at_least(digit_0,1..9) }. :- at_least(digit_0,V), V > 1, not at_least(digit_0,V-1).
{ at_least(digit_1,1..9) }. :- at_least(digit_1,V), V > 1, not at_least(digit_1,V-1).
{ at_least(digit_2,1..9) }. :- at_least(digit_2,V), V > 1, not at_least(digit_2,V-1).
{ at_least(digit_3,1..9) }. :- at_least(digit_3,V), V > 1, not at_least(digit_3,V-1).
:- #sum { 1,digit_0,V : at_least(digit_0,V); -1,digit_1,V : at_least(digit_1,V) } > 0.
:- #sum { 1,digit_1,V : at_least(digit_1,V); -1,digit_2,V : at_least(digit_2,V) } > 0.
:- #sum { 1,digit_2,V : at_least(digit_2,V); -1,digit_3,V : at_least(digit_3,V) } > 0.
:- #sum { 1000,digit_0,V : at_least(digit_0,V); 100,digit_1,V : at_least(digit_1,V); 10,digit_2,V : at_least(digit_2,V); 1,digit_3,V : at_least(digit_3,V) } > 4421.
#minimize { -1000@1,digit_0,V : at_least(digit_0,V); -100@1,digit_1,V : at_least(digit_1,V); -10@1,digit_2,V : at_least(digit_2,V); -1@1,digit_3,V : at_least(digit_3,V) }.
