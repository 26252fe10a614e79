% pancake-flipper, case 1, model direct
% Which solution is best?
{ flip_1 }.
{ flip_2 }.
{ flip_3 }.
{ flip_4 }.
{ pairs_1 }.
{ pairs_2 }.
{ pairs_3 }.
{ pairs_4 }.
{ pairs_5 }.
{ pairs_6 }.
:- #sum { 1,flip_1 : flip_1; -2,pairs_1 : pairs_1 } != 1.
:- #sum { 1,flip_1 : flip_1; 1,flip_2 : flip_2; -2,pairs_2 : pairs_2 } != 1.
:- #sum { 1,flip_1 : flip_1; 1,flip_2 : flip_2; 1,flip_3 : flip_3; -2,pairs_3 : pairs_3 } != 0.
:- #sum { 1,flip_2 : flip_2; 1,flip_3 : flip_3; 1,flip_4 : flip_4; -2,pairs_4 : pairs_4 } != 1.
:- #sum { 1,flip_3 : flip_3; 1,flip_4 : flip_4; -2,pairs_5 : pairs_5 } != 1.
:- #sum { 1,flip_4 : flip_4; -2,pairs_6 : pairs_6 } != 0.
#minimize { 1@1,flip_1 : flip_1; 1@1,flip_2 : flip_2; 1@1,flip_3 : flip_3; 1@1,flip_4 : flip_4 }.
