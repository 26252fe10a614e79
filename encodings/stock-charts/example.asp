% stock-charts, case 1, model direct
% Which solution is best?
{ at_least(charts,2..4) }. :- at_least(charts,V), V > 2, not at_least(charts,V-1).
{ at_least(chart_0,2..4) }. :- at_least(chart_0,V), V > 2, not at_least(chart_0,V-1).
{ at_least(chart_1,2..4) }. :- at_least(chart_1,V), V > 2, not at_least(chart_1,V-1).
{ at_least(chart_2,2..4) }. :- at_least(chart_2,V), V > 2, not at_least(chart_2,V-1).
{ at_least(chart_3,2..4) }. :- at_least(chart_3,V), V > 2, not at_least(chart_3,V-1).
{ above_5 }.
{ above_6 }.
:- #sum { -1,charts,V : at_least(charts,V); 1,chart_0,V : at_least(chart_0,V) } > 0.
:- #sum { -1,charts,V : at_least(charts,V); 1,chart_1,V : at_least(chart_1,V) } > 0.
:- #sum { -1,charts,V : at_least(charts,V); 1,chart_2,V : at_least(chart_2,V) } > 0.
:- #sum { -1,charts,V : at_least(charts,V); 1,chart_3,V : at_least(chart_3,V) } > 0.
:- not above_5, #sum { 1,chart_1,V : at_least(chart_1,V); -1,chart_2,V : at_least(chart_2,V) } > -1.
:- above_5, #sum { -1,chart_1,V : at_least(chart_1,V); 1,chart_2,V : at_least(chart_2,V) } > -1.
:- not above_6, #sum { 1,chart_1,V : at_least(chart_1,V); -1,chart_3,V : at_least(chart_3,V) } > -1.
:- above_6, #sum { -1,chart_1,V : at_least(chart_1,V); 1,chart_3,V : at_least(chart_3,V) } > -1.
#minimize { 1@1,charts,V : at_least(charts,V) }.
