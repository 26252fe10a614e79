% mine-layer, case 1, model differences
% Which solution is best?
{ mine_1_1 }.
{ mine_1_2 }.
{ mine_1_3 }.
{ mine_2_1 }.
{ mine_2_2 }.
{ mine_2_3 }.
{ mine_3_1 }.
{ mine_3_2 }.
{ mine_3_3 }.
:- #sum { 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2; 1,mine_2_1 : mine_2_1; 1,mine_2_2 : mine_2_2 } != 2.
:- #sum { 1,mine_1_3 : mine_1_3; 1,mine_2_3 : mine_2_3 } != 1.
:- #sum { -1,mine_1_1 : mine_1_1; -1,mine_2_1 : mine_2_1 } != -1.
:- #sum { 1,mine_3_1 : mine_3_1; 1,mine_3_2 : mine_3_2 } != 1.
:- #sum { 1,mine_3_3 : mine_3_3 } != 0.
:- #sum { -1,mine_3_1 : mine_3_1 } != -1.
:- #sum { -1,mine_1_1 : mine_1_1; -1,mine_1_2 : mine_1_2 } != -1.
:- #sum { -1,mine_1_3 : mine_1_3 } != 0.
:- #sum { 1,mine_1_1 : mine_1_1 } != 1.
#minimize { -1@1,mine_2_1 : mine_2_1; -1@1,mine_2_2 : mine_2_2; -1@1,mine_2_3 : mine_2_3 }.
