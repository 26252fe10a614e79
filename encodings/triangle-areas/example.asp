% triangle-areas, case 1, model paper
% Is there a solution?
{ at_least(x2,1..4) }. :- at_least(x2,V), V > 1, not at_least(x2,V-1).
{ at_least(x3,1..4) }. :- at_least(x3,V), V > 1, not at_least(x3,V-1).
{ at_least(y2,1..3) }. :- at_least(y2,V), V > 1, not at_least(y2,V-1).
{ at_least(y3,1..3) }. :- at_least(y3,V), V > 1, not at_least(y3,V-1).
{ at_least(greatest_4,1..12) }. :- at_least(greatest_4,V), V > 1, not at_least(greatest_4,V-1).
{ at_least(product_5,1..12) }. :- at_least(product_5,V), V > 1, not at_least(product_5,V-1).
{ at_least(product_6,1..12) }. :- at_least(product_6,V), V > 1, not at_least(product_6,V-1).
{ above_7 }.
{ bit_8 }.
{ at_least(part_9,1..4) }. :- at_least(part_9,V), V > 1, not at_least(part_9,V-1).
{ bit_10 }.
{ at_least(part_11,1..4) }. :- at_least(part_11,V), V > 1, not at_least(part_11,V-1).
{ bit_12 }.
{ at_least(part_13,1..4) }. :- at_least(part_13,V), V > 1, not at_least(part_13,V-1).
{ bit_14 }.
{ at_least(part_15,1..4) }. :- at_least(part_15,V), V > 1, not at_least(part_15,V-1).
:- #sum { 1,greatest_4,V : at_least(greatest_4,V) } != 7.
:- #sum { -1,greatest_4,V : at_least(greatest_4,V); -1,product_5,V : at_least(product_5,V); 1,product_6,V : at_least(product_6,V) } > 0.
:- #sum { -1,greatest_4,V : at_least(greatest_4,V); 1,product_5,V : at_least(product_5,V); -1,product_6,V : at_least(product_6,V) } > 0.
:- not above_7, #sum { 1,greatest_4,V : at_least(greatest_4,V); 1,product_5,V : at_least(product_5,V); -1,product_6,V : at_least(product_6,V) } > 0.
:- above_7, #sum { 1,greatest_4,V : at_least(greatest_4,V); -1,product_5,V : at_least(product_5,V); 1,product_6,V : at_least(product_6,V) } > 0.
:- bit_8, #sum { -1,x3,V : at_least(x3,V); 1,part_9,V : at_least(part_9,V) } != 0.
:- not bit_8, #sum { 1,part_9,V : at_least(part_9,V) } != 0.
:- bit_10, #sum { -1,x3,V : at_least(x3,V); 1,part_11,V : at_least(part_11,V) } != 0.
:- not bit_10, #sum { 1,part_11,V : at_least(part_11,V) } != 0.
:- #sum { 1,y2,V : at_least(y2,V); -1,bit_8 : bit_8; -2,bit_10 : bit_10 } != 0.
:- #sum { 1,product_6,V : at_least(product_6,V); -1,part_9,V : at_least(part_9,V); -2,part_11,V : at_least(part_11,V) } != 0.
:- bit_12, #sum { -1,x2,V : at_least(x2,V); 1,part_13,V : at_least(part_13,V) } != 0.
:- not bit_12, #sum { 1,part_13,V : at_least(part_13,V) } != 0.
:- bit_14, #sum { -1,x2,V : at_least(x2,V); 1,part_15,V : at_least(part_15,V) } != 0.
:- not bit_14, #sum { 1,part_15,V : at_least(part_15,V) } != 0.
:- #sum { 1,y3,V : at_least(y3,V); -1,bit_12 : bit_12; -2,bit_14 : bit_14 } != 0.
:- #sum { 1,product_5,V : at_least(product_5,V); -1,part_13,V : at_least(part_13,V); -2,part_15,V : at_least(part_15,V) } != 0.
