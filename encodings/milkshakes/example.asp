% milkshakes, case 1, model clauses
% Which solution is best?
{ malted_0 }.
{ malted_1 }.
{ malted_2 }.
{ malted_3 }.
:- not malted_1.
:- malted_1, not malted_2.
:- malted_2, malted_3.
#minimize { 1@1,malted_0 : malted_0; 1@1,malted_1 : malted_1; 1@1,malted_2 : malted_2; 1@1,malted_3 : malted_3 }.
