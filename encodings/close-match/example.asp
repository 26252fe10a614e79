% close-match, case 1, model digits
% Which solution is best?
{ at_least(a_1,1..9) }. :- at_least(a_1,V), V > 1, not at_least(a_1,V-1).
% a_2 = 7
% b_1 = 4
{ at_least(b_2,1..9) }. :- at_least(b_2,V), V > 1, not at_least(b_2,V-1).
{ a_leads }.
{ borrow_0 }.
{ borrow_1 }.
{ borrow_2 }.
{ at_least(gap_1,1..9) }. :- at_least(gap_1,V), V > 1, not at_least(gap_1,V-1).
{ at_least(gap_2,1..9) }. :- at_least(gap_2,V), V > 1, not at_least(gap_2,V-1).
{ when_10 }.
{ when_11 }.
{ above_12 }.
:- borrow_0.
:- borrow_2.
:- a_leads, #sum { 1,a_1,V : at_least(a_1,V); 10,borrow_0 : borrow_0; -1,borrow_1 : borrow_1; -1,gap_1,V : at_least(gap_1,V) } != 4.
:- not a_leads, #sum { -1,a_1,V : at_least(a_1,V); 10,borrow_0 : borrow_0; -1,borrow_1 : borrow_1; -1,gap_1,V : at_least(gap_1,V) } != -4.
:- #sum { 1,a_1,V : at_least(a_1,V) } > 5.
:- #sum { -1,a_1,V : at_least(a_1,V) } > -3.
:- a_leads, #sum { -1,b_2,V : at_least(b_2,V); 10,borrow_1 : borrow_1; -1,borrow_2 : borrow_2; -1,gap_2,V : at_least(gap_2,V) } != -7.
:- not a_leads, #sum { 1,b_2,V : at_least(b_2,V); 10,borrow_1 : borrow_1; -1,borrow_2 : borrow_2; -1,gap_2,V : at_least(gap_2,V) } != 7.
:- when_10, #sum { 1,a_1,V : at_least(a_1,V) } != 4.
:- not when_10, #sum { 1,b_2,V : at_least(b_2,V); -9,a_leads : a_leads } != 0.
:- when_11, not above_12, #sum { 1,a_1,V : at_least(a_1,V) } > 3.
:- when_11, above_12, #sum { -1,a_1,V : at_least(a_1,V) } > -5.
:- not when_11, #sum { -1,b_2,V : at_least(b_2,V) } > -6.
:- not when_11, #sum { 1,b_2,V : at_least(b_2,V) } > 8.
#minimize { 1@5,gap_1,V : at_least(gap_1,V) }.
#minimize { 1@4,gap_2,V : at_least(gap_2,V) }.
#minimize { 1@3,a_1,V : at_least(a_1,V) }.
#minimize {  }.
#minimize { -1@1,a_leads : a_leads }.
