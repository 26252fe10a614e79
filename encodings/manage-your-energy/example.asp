% manage-your-energy, case 1, model direct
% Which solution is best?
{ at_least(held_0,1..6) }. :- at_least(held_0,V), V > 1, not at_least(held_0,V-1).
{ at_least(held_1,1..6) }. :- at_least(held_1,V), V > 1, not at_least(held_1,V-1).
{ at_least(held_2,1..6) }. :- at_least(held_2,V), V > 1, not at_least(held_2,V-1).
{ at_least(held_3,1..6) }. :- at_least(held_3,V), V > 1, not at_least(held_3,V-1).
{ at_least(spent_0,1..6) }. :- at_least(spent_0,V), V > 1, not at_least(spent_0,V-1).
{ at_least(spent_1,1..6) }. :- at_least(spent_1,V), V > 1, not at_least(spent_1,V-1).
{ at_least(spent_2,1..6) }. :- at_least(spent_2,V), V > 1, not at_least(spent_2,V-1).
{ at_least(spent_3,1..6) }. :- at_least(spent_3,V), V > 1, not at_least(spent_3,V-1).
{ at_least(greatest_8,-5..4) }. :- at_least(greatest_8,V), V > -5, not at_least(greatest_8,V-1).
{ at_least(greatest_9,-5..4) }. :- at_least(greatest_9,V), V > -5, not at_least(greatest_9,V-1).
{ at_least(greatest_10,-5..4) }. :- at_least(greatest_10,V), V > -5, not at_least(greatest_10,V-1).
{ above_11 }.
{ above_12 }.
{ above_13 }.
:- #sum { 1,held_0,V : at_least(held_0,V) } != 6.
:- #sum { -1,held_0,V : at_least(held_0,V); 1,spent_0,V : at_least(spent_0,V) } > 0.
:- #sum { -1,held_1,V : at_least(held_1,V); 1,spent_1,V : at_least(spent_1,V) } > 0.
:- #sum { -1,held_2,V : at_least(held_2,V); 1,spent_2,V : at_least(spent_2,V) } > 0.
:- #sum { -1,held_3,V : at_least(held_3,V); 1,spent_3,V : at_least(spent_3,V) } > 0.
:- #sum { 1,held_1,V : at_least(held_1,V); 1,greatest_8,V : at_least(greatest_8,V) } != 6.
:- #sum { 1,held_2,V : at_least(held_2,V); 1,greatest_9,V : at_least(greatest_9,V) } != 6.
:- #sum { 1,held_3,V : at_least(held_3,V); 1,greatest_10,V : at_least(greatest_10,V) } != 6.
:- #sum { -1,held_2,V : at_least(held_2,V); 1,spent_2,V : at_least(spent_2,V); -1,greatest_10,V : at_least(greatest_10,V) } > -4.
:- not above_11, #sum { 1,greatest_10,V : at_least(greatest_10,V) } > 0.
:- above_11, #sum { 1,held_2,V : at_least(held_2,V); -1,spent_2,V : at_least(spent_2,V); 1,greatest_10,V : at_least(greatest_10,V) } > 4.
:- #sum { -1,held_1,V : at_least(held_1,V); 1,spent_1,V : at_least(spent_1,V); -1,greatest_9,V : at_least(greatest_9,V) } > -4.
:- not above_12, #sum { 1,greatest_9,V : at_least(greatest_9,V) } > 0.
:- above_12, #sum { 1,held_1,V : at_least(held_1,V); -1,spent_1,V : at_least(spent_1,V); 1,greatest_9,V : at_least(greatest_9,V) } > 4.
:- #sum { -1,held_0,V : at_least(held_0,V); 1,spent_0,V : at_least(spent_0,V); -1,greatest_8,V : at_least(greatest_8,V) } > -4.
:- not above_13, #sum { 1,greatest_8,V : at_least(greatest_8,V) } > 0.
:- above_13, #sum { 1,held_0,V : at_least(held_0,V); -1,spent_0,V : at_least(spent_0,V); 1,greatest_8,V : at_least(greatest_8,V) } > 4.
#minimize { -3@1,spent_0,V : at_least(spent_0,V); -1@1,spent_1,V : at_least(spent_1,V); -5@1,spent_2,V : at_least(spent_2,V); -2@1,spent_3,V : at_least(spent_3,V) }.
