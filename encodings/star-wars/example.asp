% star-wars, case 1, model paper
% Which solution is best?
% Each real variable is an integer here, in units of 1/10000000.
{ bit(x,0..25) }. :- #sum { 2**B : bit(x,B) } > 60000000. % x = 0 + its bits
{ bit(y,0..25) }. :- #sum { 2**B : bit(y,B) } > 50000000. % y = 0 + its bits
{ bit(z,0..24) }. :- #sum { 2**B : bit(z,B) } > 30000000. % z = 0 + its bits
{ bit(power,0..27) }. :- #sum { 2**B : bit(power,B) } > 140000000. % power = 0 + its bits
:- #sum { -1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 0.
:- #sum { -1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > -80000000.
:- #sum { -1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > -80000000.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > -40000000.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > -40000000.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > 40000000.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > 40000000.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > 80000000.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -2*2**B,power,B : bit(power,B) } > 80000000.
:- #sum { -1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > -90000000.
:- #sum { -1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > -30000000.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 10000000.
:- #sum { -1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 70000000.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > -70000000.
:- #sum { 1*2**B,x,B : bit(x,B); -1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > -10000000.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); -1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 30000000.
:- #sum { 1*2**B,x,B : bit(x,B); 1*2**B,y,B : bit(y,B); 1*2**B,z,B : bit(z,B); -1*2**B,power,B : bit(power,B) } > 90000000.
#minimize { 1*2**B@1,power,B : bit(power,B) }.
