% charging-chaos, case 1, model direct
% Which solution is best?
{ flipped_0 }.
{ flipped_1 }.
{ flipped_2 }.
{ row_3 }.
{ row_4 }.
{ row_5 }.
{ row_6 }.
:- flipped_0, not flipped_0.
:- row_3, flipped_0.
:- not row_3, not flipped_0.
:- row_4, not flipped_0.
:- not row_4, flipped_0.
:- flipped_1, not flipped_1.
:- row_4, flipped_1.
:- not row_4, not flipped_1.
:- row_3, not flipped_1.
:- not row_3, flipped_1.
:- not flipped_2.
:- row_3, not flipped_2.
:- row_4, not flipped_2.
:- not row_3, not row_4, flipped_2.
:- not row_3, not row_4.
:- row_6, flipped_0.
:- not row_6, not flipped_0.
:- row_5, not flipped_0.
:- not row_5, flipped_0.
:- row_5, flipped_1.
:- not row_5, not flipped_1.
:- row_6, not flipped_1.
:- not row_6, flipped_1.
:- row_5, not flipped_2.
:- row_6, not flipped_2.
:- not row_5, not row_6, flipped_2.
:- not row_5, not row_6.
#minimize { 1@1,flipped_0 : flipped_0; 1@1,flipped_1 : flipped_1; 1@1,flipped_2 : flipped_2 }.
