% football-team, case 1, model flags
% Which solution is best?
{ used_1 }.
{ used_2 }.
{ used_3 }.
{ used_4 }.
{ wears_1_1 }.
{ wears_1_2 }.
{ wears_1_3 }.
{ wears_1_4 }.
{ wears_2_1 }.
{ wears_2_2 }.
{ wears_2_3 }.
{ wears_2_4 }.
{ wears_3_1 }.
{ wears_3_2 }.
{ wears_3_3 }.
{ wears_3_4 }.
{ wears_4_1 }.
{ wears_4_2 }.
{ wears_4_3 }.
{ wears_4_4 }.
:- not wears_1_1, not wears_1_2, not wears_1_3, not wears_1_4.
:- wears_1_1, not used_1.
:- wears_1_2, not used_2.
:- wears_1_3, not used_3.
:- wears_1_4, not used_4.
:- not wears_2_1, not wears_2_2, not wears_2_3, not wears_2_4.
:- wears_2_1, not used_1.
:- wears_2_2, not used_2.
:- wears_2_3, not used_3.
:- wears_2_4, not used_4.
:- not wears_3_1, not wears_3_2, not wears_3_3, not wears_3_4.
:- wears_3_1, not used_1.
:- wears_3_2, not used_2.
:- wears_3_3, not used_3.
:- wears_3_4, not used_4.
:- not wears_4_1, not wears_4_2, not wears_4_3, not wears_4_4.
:- wears_4_1, not used_1.
:- wears_4_2, not used_2.
:- wears_4_3, not used_3.
:- wears_4_4, not used_4.
:- wears_3_1, wears_2_1.
:- wears_3_2, wears_2_2.
:- wears_3_3, wears_2_3.
:- wears_3_4, wears_2_4.
:- wears_4_1, wears_2_1.
:- wears_4_2, wears_2_2.
:- wears_4_3, wears_2_3.
:- wears_4_4, wears_2_4.
:- wears_4_1, wears_3_1.
:- wears_4_2, wears_3_2.
:- wears_4_3, wears_3_3.
:- wears_4_4, wears_3_4.
:- used_2, not used_1.
:- used_3, not used_2.
:- used_4, not used_3.
#minimize { 1@1,used_1 : used_1; 1@1,used_2 : used_2; 1@1,used_3 : used_3; 1@1,used_4 : used_4 }.
