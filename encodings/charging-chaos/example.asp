% charging-chaos, case 1, model candidates
% Which solution is best?
{ mask_1 }.
{ mask_2 }.
:- #sum { 1,mask_1 : mask_1; 1,mask_2 : mask_2 } != 1.
#minimize { 2@1,mask_1 : mask_1; 2@1,mask_2 : mask_2 }.
