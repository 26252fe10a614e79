% bullseye, case 1, model direct
% Which solution is best?
{ at_least(rings,2..40) }. :- at_least(rings,V), V > 2, not at_least(rings,V-1).
{ bit(product_1,0..11) }. :- #sum { 2**B : bit(product_1,B) } > 3393. % product_1 = 7 + its bits
{ bit(value_2,0..6) }. :- #sum { 2**B : bit(value_2,B) } > 78. % value_2 = 7 + its bits
{ bit_3 }.
{ bit(part_4,0..6) }. :- #sum { 2**B : bit(part_4,B) } > 85. % part_4 = 0 + its bits
{ bit_5 }.
{ bit(part_6,0..6) }. :- #sum { 2**B : bit(part_6,B) } > 85. % part_6 = 0 + its bits
{ bit_7 }.
{ bit(part_8,0..6) }. :- #sum { 2**B : bit(part_8,B) } > 85. % part_8 = 0 + its bits
{ bit_9 }.
{ bit(part_10,0..6) }. :- #sum { 2**B : bit(part_10,B) } > 85. % part_10 = 0 + its bits
{ bit_11 }.
{ bit(part_12,0..6) }. :- #sum { 2**B : bit(part_12,B) } > 85. % part_12 = 0 + its bits
{ bit_13 }.
{ bit(part_14,0..6) }. :- #sum { 2**B : bit(part_14,B) } > 85. % part_14 = 0 + its bits
:- #sum { 1*2**B,product_1,B : bit(product_1,B) } > 33.
:- #sum { -2,rings,V : at_least(rings,V); 1*2**B,value_2,B : bit(value_2,B) } != 0.
:- bit_3, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_4,B : bit(part_4,B) } != 7.
:- not bit_3, #sum { 1*2**B,part_4,B : bit(part_4,B) } != 0.
:- bit_5, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_6,B : bit(part_6,B) } != 7.
:- not bit_5, #sum { 1*2**B,part_6,B : bit(part_6,B) } != 0.
:- bit_7, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_8,B : bit(part_8,B) } != 7.
:- not bit_7, #sum { 1*2**B,part_8,B : bit(part_8,B) } != 0.
:- bit_9, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_10,B : bit(part_10,B) } != 7.
:- not bit_9, #sum { 1*2**B,part_10,B : bit(part_10,B) } != 0.
:- bit_11, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_12,B : bit(part_12,B) } != 7.
:- not bit_11, #sum { 1*2**B,part_12,B : bit(part_12,B) } != 0.
:- bit_13, #sum { -1*2**B,value_2,B : bit(value_2,B); 1*2**B,part_14,B : bit(part_14,B) } != 7.
:- not bit_13, #sum { 1*2**B,part_14,B : bit(part_14,B) } != 0.
:- #sum { 1,rings,V : at_least(rings,V); -1,bit_3 : bit_3; -2,bit_5 : bit_5; -4,bit_7 : bit_7; -8,bit_9 : bit_9; -16,bit_11 : bit_11; -32,bit_13 : bit_13 } != 0.
:- #sum { 1*2**B,product_1,B : bit(product_1,B); -1*2**B,value_2,B : bit(value_2,B); -1*2**B,part_4,B : bit(part_4,B); -2*2**B,part_6,B : bit(part_6,B); -4*2**B,part_8,B : bit(part_8,B); -8*2**B,part_10,B : bit(part_10,B); -16*2**B,part_12,B : bit(part_12,B); -32*2**B,part_14,B : bit(part_14,B) } != 0.
#minimize { -1@1,rings,V : at_least(rings,V) }.
