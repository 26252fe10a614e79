% close-match, case 1, model blocks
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
{ bit(gap_1,0..6) }. :- #sum { 2**B : bit(gap_1,B) } > 99. % gap_1 = 0 + its bits
:- apart_0.
:- apart_0, not apart_1.
:- not apart_1, #sum { 1,a_1,V : at_least(a_1,V) } != 4.
:- not apart_0, apart_1, a_leads, #sum { -1,a_1,V : at_least(a_1,V) } > -5.
:- not apart_0, apart_1, not a_leads, #sum { 1,a_1,V : at_least(a_1,V) } > 3.
:- not apart_0, #sum { 1,a_1,V : at_least(a_1,V) } > 5.
:- not apart_0, #sum { -1,a_1,V : at_least(a_1,V) } > -3.
:- apart_0, #sum { 1,a_1,V : at_least(a_1,V); 9,a_leads : a_leads } != 9.
:- apart_1, not apart_2.
:- not apart_2, #sum { -1,b_2,V : at_least(b_2,V) } != -7.
:- not apart_1, apart_2, a_leads, #sum { 1,b_2,V : at_least(b_2,V) } > 6.
:- not apart_1, apart_2, not a_leads, #sum { -1,b_2,V : at_least(b_2,V) } > -8.
:- not apart_1, #sum { -1,b_2,V : at_least(b_2,V) } > -6.
:- not apart_1, #sum { 1,b_2,V : at_least(b_2,V) } > 8.
:- apart_1, #sum { 1,b_2,V : at_least(b_2,V); -9,a_leads : a_leads } != 0.
:- borrow_0.
:- borrow_1.
:- a_leads, #sum { 10,a_1,V : at_least(a_1,V); -1,b_2,V : at_least(b_2,V); 100,borrow_0 : borrow_0; -1,borrow_1 : borrow_1; -1*2**B,gap_1,B : bit(gap_1,B) } != 33.
:- not a_leads, #sum { 10,a_1,V : at_least(a_1,V); -1,b_2,V : at_least(b_2,V); -100,borrow_0 : borrow_0; 1,borrow_1 : borrow_1; 1*2**B,gap_1,B : bit(gap_1,B) } != 33.
#minimize { 1*2**B@3,gap_1,B : bit(gap_1,B) }.
#minimize { 10@2,a_1,V : at_least(a_1,V) }.
#minimize { -1@1,a_leads : a_leads }.
