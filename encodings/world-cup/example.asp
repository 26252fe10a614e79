% world-cup, case 1, model direct
% Which solution is best?
{ ticket_1_1 }.
{ ticket_1_2 }.
{ ticket_2_1 }.
:- #sum { -1,ticket_1_1 : ticket_1_1; -1,ticket_2_1 : ticket_2_1 } > -1.
:- #sum { -1,ticket_1_2 : ticket_1_2; -1,ticket_2_1 : ticket_2_1 } > -2.
:- #sum { -1,ticket_1_2 : ticket_1_2; -1,ticket_2_1 : ticket_2_1 } > -1.
#minimize { 7@1,ticket_1_1 : ticket_1_1; 4@1,ticket_1_2 : ticket_1_2; 9@1,ticket_2_1 : ticket_2_1 }.
