% tidy-numbers, case 1, model digits
% Which solution is best?
{ at_least(digit_0,1..9) }. :- at_least(digit_0,V), V > 1, not at_least(digit_0,V-1).
{ at_least(digit_1,1..9) }. :- at_least(digit_1,V), V > 1, not at_least(digit_1,V-1).
{ at_least(digit_2,1..9) }. :- at_least(digit_2,V), V > 1, not at_least(digit_2,V-1).
{ at_least(digit_3,1..9) }. :- at_least(digit_3,V), V > 1, not at_least(digit_3,V-1).
{ when_4 }.
{ when_5 }.
{ when_6 }.
:- #sum { 1,digit_0,V : at_least(digit_0,V); -1,digit_1,V : at_least(digit_1,V) } > 0.
:- #sum { 1,digit_1,V : at_least(digit_1,V); -1,digit_2,V : at_least(digit_2,V) } > 0.
:- #sum { 1,digit_2,V : at_least(digit_2,V); -1,digit_3,V : at_least(digit_3,V) } > 0.
:- #sum { 1,digit_0,V : at_least(digit_0,V) } > 4.
:- not when_4, #sum { 1,digit_1,V : at_least(digit_1,V) } > 4.
:- not when_4, not when_5, #sum { 1,digit_2,V : at_least(digit_2,V) } > 2.
:- not when_4, not when_5, not when_6, #sum { 1,digit_3,V : at_least(digit_3,V) } > 1.
:- when_6, #sum { 1,digit_2,V : at_least(digit_2,V) } > 1.
:- when_5, #sum { 1,digit_1,V : at_least(digit_1,V) } > 3.
:- when_4, #sum { 1,digit_0,V : at_least(digit_0,V) } > 3.
#minimize { -1@4,digit_0,V : at_least(digit_0,V) }.
#minimize { -1@3,digit_1,V : at_least(digit_1,V) }.
#minimize { -1@2,digit_2,V : at_least(digit_2,V) }.
#minimize { -1@1,digit_3,V : at_least(digit_3,V) }.
