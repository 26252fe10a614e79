% world-cup, case 1, model direct
% Which solution is best?
{ ticket_0_0 }.
{ ticket_0_1 }.
{ ticket_1_0 }.
:- #sum { -1,ticket_0_0 : ticket_0_0; -1,ticket_1_0 : ticket_1_0 } > -1.
:- #sum { -1,ticket_0_1 : ticket_0_1; -1,ticket_1_0 : ticket_1_0 } > -2.
:- #sum { -1,ticket_0_1 : ticket_0_1; -1,ticket_1_0 : ticket_1_0 } > -1.
#minimize { 7@1,ticket_0_0 : ticket_0_0; 4@1,ticket_0_1 : ticket_0_1; 9@1,ticket_1_0 : ticket_1_0 }.
