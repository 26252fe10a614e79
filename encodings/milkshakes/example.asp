% milkshakes, case 1, model clauses
% Which solution is best?
{ malted_1 }.
{ malted_2 }.
{ malted_3 }.
{ malted_4 }.
:- not malted_2.
:- malted_2, not malted_3.
:- malted_3, malted_4.
#minimize { 1@1,malted_1 : malted_1; 1@1,malted_2 : malted_2; 1@1,malted_3 : malted_3; 1@1,malted_4 : malted_4 }.
