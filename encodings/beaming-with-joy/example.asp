% beaming-with-joy, case 1, model clauses
% Is there a solution?
{ upright_1_1 }.
{ upright_2_2 }.
:- upright_1_1, not upright_2_2.
:- upright_1_1, upright_2_2.
:- upright_1_1.
