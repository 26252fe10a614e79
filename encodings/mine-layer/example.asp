% mine-layer, case 1, model paper
% Which solution is best?
{ mine_0_0 }.
{ mine_0_1 }.
{ mine_0_2 }.
{ mine_1_0 }.
{ mine_1_1 }.
{ mine_1_2 }.
{ mine_2_0 }.
{ mine_2_1 }.
{ mine_2_2 }.
:- #sum { 1,mine_0_0 : mine_0_0; 1,mine_0_1 : mine_0_1; 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1 } != 2.
:- #sum { 1,mine_0_0 : mine_0_0; 1,mine_0_1 : mine_0_1; 1,mine_0_2 : mine_0_2; 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2 } != 3.
:- #sum { 1,mine_0_1 : mine_0_1; 1,mine_0_2 : mine_0_2; 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2 } != 2.
:- #sum { 1,mine_0_0 : mine_0_0; 1,mine_0_1 : mine_0_1; 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1; 1,mine_2_0 : mine_2_0; 1,mine_2_1 : mine_2_1 } != 3.
:- #sum { 1,mine_0_0 : mine_0_0; 1,mine_0_1 : mine_0_1; 1,mine_0_2 : mine_0_2; 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2; 1,mine_2_0 : mine_2_0; 1,mine_2_1 : mine_2_1; 1,mine_2_2 : mine_2_2 } != 4.
:- #sum { 1,mine_0_1 : mine_0_1; 1,mine_0_2 : mine_0_2; 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2; 1,mine_2_1 : mine_2_1; 1,mine_2_2 : mine_2_2 } != 2.
:- #sum { 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1; 1,mine_2_0 : mine_2_0; 1,mine_2_1 : mine_2_1 } != 2.
:- #sum { 1,mine_1_0 : mine_1_0; 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2; 1,mine_2_0 : mine_2_0; 1,mine_2_1 : mine_2_1; 1,mine_2_2 : mine_2_2 } != 3.
:- #sum { 1,mine_1_1 : mine_1_1; 1,mine_1_2 : mine_1_2; 1,mine_2_1 : mine_2_1; 1,mine_2_2 : mine_2_2 } != 2.
#minimize { -1@1,mine_1_0 : mine_1_0; -1@1,mine_1_1 : mine_1_1; -1@1,mine_1_2 : mine_1_2 }.
