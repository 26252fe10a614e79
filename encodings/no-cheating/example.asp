% no-cheating, case 1, model direct
% Which solution is best?
{ taken_1_1 }.
{ taken_1_3 }.
{ taken_1_4 }.
{ taken_2_1 }.
{ taken_2_2 }.
{ taken_2_4 }.
{ taken_3_2 }.
{ taken_3_3 }.
{ taken_3_4 }.
:- taken_1_1, taken_2_2.
:- taken_1_3, taken_1_4.
:- taken_1_3, taken_2_4.
:- taken_2_1, taken_2_2.
:- taken_2_1, taken_3_2.
:- taken_2_2, taken_1_3.
:- taken_2_2, taken_3_3.
:- taken_3_2, taken_3_3.
:- taken_3_3, taken_2_4.
:- taken_3_3, taken_3_4.
#minimize { -1@1,taken_1_1 : taken_1_1; -1@1,taken_1_3 : taken_1_3; -1@1,taken_1_4 : taken_1_4; -1@1,taken_2_1 : taken_2_1; -1@1,taken_2_2 : taken_2_2; -1@1,taken_2_4 : taken_2_4; -1@1,taken_3_2 : taken_3_2; -1@1,taken_3_3 : taken_3_3; -1@1,taken_3_4 : taken_3_4 }.
