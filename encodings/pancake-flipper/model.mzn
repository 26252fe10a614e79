% Oversized Pancake Flipper: the fewest flips of k neighbours that leave every pancake happy side up.
% input: blank[n]:"+-" k
int: n; int: k;
array[1..n] of 0..1: blank;

% A second flip in one place undoes the first.
array[1..n - k + 1] of var 0..1: flip;
constraint forall(i in 1..n)(sum(flip[max(1, i - k + 1)..min(i, n - k + 1)]) mod 2 = blank[i]);

var int: flips = sum(flip);
solve minimize flips;
output [show(flips)];
