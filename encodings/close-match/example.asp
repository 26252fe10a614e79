% close-match, case 1, model digits
% Which solution is best?
{ at_least(a_1,1..9) }. :- at_least(a_1,V), V > 1, not at_least(a_1,V-1).
% a_2 = 7
% b_1 = 4
{ at_least(b_2,1..9) }. :- at_least(b_2,V), V > 1, not at_least(b_2,V-1).
{ a_leads }.
{ apart_0 }.
{ apart_1 }.
{ apart_2 }.
{ borrow_0 }.
{ borrow_1 }.
{ borrow_2 }.
{ at_least(gap_1,1..9) }. :- at_least(gap_1,V), V > 1, not at_least(gap_1,V-1).
{ at_least(gap_2,1..9) }. :- at_least(gap_2,V), V > 1, not at_least(gap_2,V-1).
{ when_13 }.
{ when_14 }.
{ when_15 }.
{ when_16 }.
:- apart_0.
:- apart_0, not apart_1.
:- not apart_1, #sum { 1,a_1,V : at_least(a_1,V) } != 4.
:- when_13, a_leads, not apart_0, apart_1.
:- not when_13, #sum { -1,a_1,V : at_least(a_1,V) } > -5.
:- when_14, not a_leads, not apart_0, apart_1.
:- not when_14, #sum { 1,a_1,V : at_least(a_1,V) } > 3.
:- not apart_0, #sum { 1,a_1,V : at_least(a_1,V) } > 5.
:- not apart_0, #sum { -1,a_1,V : at_least(a_1,V) } > -3.
:- apart_0, #sum { 1,a_1,V : at_least(a_1,V); 9,a_leads : a_leads } != 9.
:- apart_1, not apart_2.
:- not apart_2, #sum { -1,b_2,V : at_least(b_2,V) } != -7.
:- when_15, a_leads, not apart_1, apart_2.
:- not when_15, #sum { 1,b_2,V : at_least(b_2,V) } > 6.
:- when_16, not a_leads, not apart_1, apart_2.
:- not when_16, #sum { -1,b_2,V : at_least(b_2,V) } > -8.
:- not apart_1, #sum { -1,b_2,V : at_least(b_2,V) } > -6.
:- not apart_1, #sum { 1,b_2,V : at_least(b_2,V) } > 8.
:- apart_1, #sum { 1,b_2,V : at_least(b_2,V); -9,a_leads : a_leads } != 0.
:- borrow_0.
:- borrow_2.
:- a_leads, #sum { 1,a_1,V : at_least(a_1,V); 10,borrow_0 : borrow_0; -1,borrow_1 : borrow_1; -1,gap_1,V : at_least(gap_1,V) } != 4.
:- not a_leads, #sum { -1,a_1,V : at_least(a_1,V); 10,borrow_0 : borrow_0; -1,borrow_1 : borrow_1; -1,gap_1,V : at_least(gap_1,V) } != -4.
:- a_leads, #sum { -1,b_2,V : at_least(b_2,V); 10,borrow_1 : borrow_1; -1,borrow_2 : borrow_2; -1,gap_2,V : at_least(gap_2,V) } != -7.
:- not a_leads, #sum { 1,b_2,V : at_least(b_2,V); 10,borrow_1 : borrow_1; -1,borrow_2 : borrow_2; -1,gap_2,V : at_least(gap_2,V) } != 7.
#minimize { 1@5,gap_1,V : at_least(gap_1,V) }.
#minimize { 1@4,gap_2,V : at_least(gap_2,V) }.
#minimize { 1@3,a_1,V : at_least(a_1,V) }.
#minimize {  }.
#minimize { -1@1,a_leads : a_leads }.
