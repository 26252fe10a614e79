% charging-chaos, case 1, model candidates
% Which solution is best?
{ at_least(word_0,1..7) }. :- at_least(word_0,V), V > 1, not at_least(word_0,V-1).
{ at_least(ones,1..3) }. :- at_least(ones,V), V > 1, not at_least(ones,V-1).
{ when_2 }.
{ is_3 }.
{ is_4 }.
{ is_5 }.
:- not when_2, #sum { 1,word_0,V : at_least(word_0,V) } != 5.
:- when_2, #sum { 1,word_0,V : at_least(word_0,V) } != 6.
:- is_3, #sum { 1,word_0,V : at_least(word_0,V) } != 5.
:- is_4, #sum { 1,word_0,V : at_least(word_0,V) } != 6.
:- not is_3, not is_4.
:- is_5, #sum { 1,ones,V : at_least(ones,V) } != 2.
:- not is_5.
:- not is_4, not is_3, is_5.
:- not is_5, is_3.
:- not is_5, is_4.
#minimize { 1@1,ones,V : at_least(ones,V) }.
