% dancing, case 1, model paper
% Which solution is best?
{ at_least(min_1,1..10) }. :- at_least(min_1,V), V > 1, not at_least(min_1,V-1).
{ at_least(mid_1,1..10) }. :- at_least(mid_1,V), V > 1, not at_least(mid_1,V-1).
{ at_least(max_1,1..10) }. :- at_least(max_1,V), V > 1, not at_least(max_1,V-1).
{ surprise_1 }.
{ high_1 }.
{ at_least(min_2,1..10) }. :- at_least(min_2,V), V > 1, not at_least(min_2,V-1).
{ at_least(mid_2,1..10) }. :- at_least(mid_2,V), V > 1, not at_least(mid_2,V-1).
{ at_least(max_2,1..10) }. :- at_least(max_2,V), V > 1, not at_least(max_2,V-1).
{ surprise_2 }.
{ high_2 }.
:- #sum { 1,min_1,V : at_least(min_1,V); -1,mid_1,V : at_least(mid_1,V) } > 0.
:- #sum { 1,mid_1,V : at_least(mid_1,V); -1,max_1,V : at_least(max_1,V) } > 0.
:- #sum { 1,min_1,V : at_least(min_1,V); 1,mid_1,V : at_least(mid_1,V); 1,max_1,V : at_least(max_1,V) } != 17.
:- #sum { -1,min_1,V : at_least(min_1,V); 1,max_1,V : at_least(max_1,V); -1,surprise_1 : surprise_1 } > 1.
:- #sum { 1,min_1,V : at_least(min_1,V); -1,max_1,V : at_least(max_1,V); 2,surprise_1 : surprise_1 } > 0.
:- #sum { -1,max_1,V : at_least(max_1,V); 7,high_1 : high_1 } > 0.
:- #sum { 1,min_2,V : at_least(min_2,V); -1,mid_2,V : at_least(mid_2,V) } > 0.
:- #sum { 1,mid_2,V : at_least(mid_2,V); -1,max_2,V : at_least(max_2,V) } > 0.
:- #sum { 1,min_2,V : at_least(min_2,V); 1,mid_2,V : at_least(mid_2,V); 1,max_2,V : at_least(max_2,V) } != 24.
:- #sum { -1,min_2,V : at_least(min_2,V); 1,max_2,V : at_least(max_2,V); -1,surprise_2 : surprise_2 } > 1.
:- #sum { 1,min_2,V : at_least(min_2,V); -1,max_2,V : at_least(max_2,V); 2,surprise_2 : surprise_2 } > 0.
:- #sum { -1,max_2,V : at_least(max_2,V); 7,high_2 : high_2 } > 0.
:- #sum { 1,surprise_1 : surprise_1; 1,surprise_2 : surprise_2 } != 1.
#minimize { -1@1,high_1 : high_1; -1@1,high_2 : high_2 }.
