% football-team, case 1, model direct
% Which solution is best?
{ at_least(colours,2..4) }. :- at_least(colours,V), V > 2, not at_least(colours,V-1).
{ at_least(colour_0,1..3) }. :- at_least(colour_0,V), V > 1, not at_least(colour_0,V-1).
{ at_least(colour_1,1..3) }. :- at_least(colour_1,V), V > 1, not at_least(colour_1,V-1).
{ at_least(colour_2,1..3) }. :- at_least(colour_2,V), V > 1, not at_least(colour_2,V-1).
{ at_least(colour_3,1..3) }. :- at_least(colour_3,V), V > 1, not at_least(colour_3,V-1).
{ above_5 }.
{ above_6 }.
{ above_7 }.
:- #sum { -1,colours,V : at_least(colours,V); 1,colour_0,V : at_least(colour_0,V) } > 0.
:- #sum { -1,colours,V : at_least(colours,V); 1,colour_1,V : at_least(colour_1,V) } > 0.
:- #sum { -1,colours,V : at_least(colours,V); 1,colour_2,V : at_least(colour_2,V) } > 0.
:- #sum { -1,colours,V : at_least(colours,V); 1,colour_3,V : at_least(colour_3,V) } > 0.
:- not above_5, #sum { -1,colour_1,V : at_least(colour_1,V); 1,colour_2,V : at_least(colour_2,V) } > -1.
:- above_5, #sum { 1,colour_1,V : at_least(colour_1,V); -1,colour_2,V : at_least(colour_2,V) } > -1.
:- not above_6, #sum { -1,colour_1,V : at_least(colour_1,V); 1,colour_3,V : at_least(colour_3,V) } > -1.
:- above_6, #sum { 1,colour_1,V : at_least(colour_1,V); -1,colour_3,V : at_least(colour_3,V) } > -1.
:- not above_7, #sum { -1,colour_2,V : at_least(colour_2,V); 1,colour_3,V : at_least(colour_3,V) } > -1.
:- above_7, #sum { 1,colour_2,V : at_least(colour_2,V); -1,colour_3,V : at_least(colour_3,V) } > -1.
#minimize { 1@1,colours,V : at_least(colours,V) }.
