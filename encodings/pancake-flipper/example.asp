% pancake-flipper, case 1, model direct
% Which solution is best?
{ flip_0 }.
{ flip_1 }.
{ flip_2 }.
{ flip_3 }.
{ remainder_4 }.
{ remainder_5 }.
{ remainder_6 }.
{ remainder_7 }.
{ remainder_8 }.
{ remainder_9 }.
% quotient_10 = 0
{ quotient_11 }.
{ quotient_12 }.
{ quotient_13 }.
{ quotient_14 }.
% quotient_15 = 0
:- #sum { 1,remainder_4 : remainder_4 } != 1.
:- #sum { 1,remainder_5 : remainder_5 } != 1.
:- #sum { 1,remainder_6 : remainder_6 } != 0.
:- #sum { 1,remainder_7 : remainder_7 } != 1.
:- #sum { 1,remainder_8 : remainder_8 } != 1.
:- #sum { 1,remainder_9 : remainder_9 } != 0.
:- #sum { -1,flip_3 : flip_3; 1,remainder_9 : remainder_9 } != 0.
:- #sum { -1,flip_2 : flip_2; -1,flip_3 : flip_3; 1,remainder_8 : remainder_8; 2,quotient_11 : quotient_11 } != 0.
:- #sum { -1,flip_1 : flip_1; -1,flip_2 : flip_2; -1,flip_3 : flip_3; 1,remainder_7 : remainder_7; 2,quotient_12 : quotient_12 } != 0.
:- #sum { -1,flip_0 : flip_0; -1,flip_1 : flip_1; -1,flip_2 : flip_2; 1,remainder_6 : remainder_6; 2,quotient_13 : quotient_13 } != 0.
:- #sum { -1,flip_0 : flip_0; -1,flip_1 : flip_1; 1,remainder_5 : remainder_5; 2,quotient_14 : quotient_14 } != 0.
:- #sum { -1,flip_0 : flip_0; 1,remainder_4 : remainder_4 } != 0.
#minimize { 1@1,flip_0 : flip_0; 1@1,flip_1 : flip_1; 1@1,flip_2 : flip_2; 1@1,flip_3 : flip_3 }.
