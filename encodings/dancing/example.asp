% dancing, case 1, model kinds
% Which solution is best?
{ surprising_of_kind_1 }.
{ surprising_of_kind_2 }.
:- #sum { 1,surprising_of_kind_1 : surprising_of_kind_1; 1,surprising_of_kind_2 : surprising_of_kind_2 } != 1.
#minimize { -1@1,surprising_of_kind_1 : surprising_of_kind_1 }.
