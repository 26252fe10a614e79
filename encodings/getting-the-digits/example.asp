% getting-the-digits, case 1, model counts
% Is there a solution?
{ at_least(zero,1..2) }. :- at_least(zero,V), V > 1, not at_least(zero,V-1).
{ at_least(one,1..3) }. :- at_least(one,V), V > 1, not at_least(one,V-1).
{ at_least(two,1..3) }. :- at_least(two,V), V > 1, not at_least(two,V-1).
{ at_least(three,1..2) }. :- at_least(three,V), V > 1, not at_least(three,V-1).
{ at_least(four,1..2) }. :- at_least(four,V), V > 1, not at_least(four,V-1).
{ at_least(five,1..2) }. :- at_least(five,V), V > 1, not at_least(five,V-1).
{ at_least(six,1..3) }. :- at_least(six,V), V > 1, not at_least(six,V-1).
{ at_least(seven,1..2) }. :- at_least(seven,V), V > 1, not at_least(seven,V-1).
{ at_least(eight,1..2) }. :- at_least(eight,V), V > 1, not at_least(eight,V-1).
{ at_least(nine,1..2) }. :- at_least(nine,V), V > 1, not at_least(nine,V-1).
:- #sum { 1,zero,V : at_least(zero,V); 1,one,V : at_least(one,V); 2,three,V : at_least(three,V); 1,five,V : at_least(five,V); 2,seven,V : at_least(seven,V); 1,eight,V : at_least(eight,V); 1,nine,V : at_least(nine,V) } != 2.
:- #sum { 1,four,V : at_least(four,V); 1,five,V : at_least(five,V) } != 0.
:- #sum { 1,eight,V : at_least(eight,V) } != 0.
:- #sum { 1,three,V : at_least(three,V); 1,eight,V : at_least(eight,V) } != 0.
:- #sum { 1,five,V : at_least(five,V); 1,six,V : at_least(six,V); 1,eight,V : at_least(eight,V); 1,nine,V : at_least(nine,V) } != 1.
:- #sum { 1,one,V : at_least(one,V); 1,seven,V : at_least(seven,V); 2,nine,V : at_least(nine,V) } != 1.
:- #sum { 1,zero,V : at_least(zero,V); 1,one,V : at_least(one,V); 1,two,V : at_least(two,V); 1,four,V : at_least(four,V) } != 1.
:- #sum { 1,zero,V : at_least(zero,V); 1,three,V : at_least(three,V); 1,four,V : at_least(four,V) } != 0.
:- #sum { 1,six,V : at_least(six,V); 1,seven,V : at_least(seven,V) } != 2.
:- #sum { 1,two,V : at_least(two,V); 1,three,V : at_least(three,V); 1,eight,V : at_least(eight,V) } != 1.
:- #sum { 1,four,V : at_least(four,V) } != 0.
:- #sum { 1,five,V : at_least(five,V); 1,seven,V : at_least(seven,V) } != 1.
:- #sum { 1,two,V : at_least(two,V) } != 1.
:- #sum { 1,six,V : at_least(six,V) } != 1.
:- #sum { 1,zero,V : at_least(zero,V) } != 0.
