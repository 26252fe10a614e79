% football-team, case 1, model flags
% Which solution is best?
{ used_0 }.
{ used_1 }.
{ used_2 }.
{ used_3 }.
{ wears_0_0 }.
{ wears_0_1 }.
{ wears_0_2 }.
{ wears_0_3 }.
{ wears_1_0 }.
{ wears_1_1 }.
{ wears_1_2 }.
{ wears_1_3 }.
{ wears_2_0 }.
{ wears_2_1 }.
{ wears_2_2 }.
{ wears_2_3 }.
{ wears_3_0 }.
{ wears_3_1 }.
{ wears_3_2 }.
{ wears_3_3 }.
:- not wears_0_0, not wears_0_1, not wears_0_2, not wears_0_3.
:- wears_0_0, not used_0.
:- wears_0_1, not used_1.
:- wears_0_2, not used_2.
:- wears_0_3, not used_3.
:- not wears_1_0, not wears_1_1, not wears_1_2, not wears_1_3.
:- wears_1_0, not used_0.
:- wears_1_1, not used_1.
:- wears_1_2, not used_2.
:- wears_1_3, not used_3.
:- not wears_2_0, not wears_2_1, not wears_2_2, not wears_2_3.
:- wears_2_0, not used_0.
:- wears_2_1, not used_1.
:- wears_2_2, not used_2.
:- wears_2_3, not used_3.
:- not wears_3_0, not wears_3_1, not wears_3_2, not wears_3_3.
:- wears_3_0, not used_0.
:- wears_3_1, not used_1.
:- wears_3_2, not used_2.
:- wears_3_3, not used_3.
:- wears_2_0, wears_1_0.
:- wears_2_1, wears_1_1.
:- wears_2_2, wears_1_2.
:- wears_2_3, wears_1_3.
:- wears_3_0, wears_1_0.
:- wears_3_1, wears_1_1.
:- wears_3_2, wears_1_2.
:- wears_3_3, wears_1_3.
:- wears_3_0, wears_2_0.
:- wears_3_1, wears_2_1.
:- wears_3_2, wears_2_2.
:- wears_3_3, wears_2_3.
:- used_1, not used_0.
:- used_2, not used_1.
:- used_3, not used_2.
#minimize { 1@1,used_0 : used_0; 1@1,used_1 : used_1; 1@1,used_2 : used_2; 1@1,used_3 : used_3 }.
