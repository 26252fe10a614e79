% Dancing With the Googlers: the most dancers whose best score can be at least p.
% input: n s p total[n]
int: n; int: s; int: p;
array[1..n] of int: total;

array[1..n] of var 0..10: low;
array[1..n] of var 0..10: middle;
array[1..n] of var 0..10: high;
constraint forall(i in 1..n)(
  low[i] <= middle[i] /\ middle[i] <= high[i] /\ high[i] <= low[i] + 2 /\
  low[i] + middle[i] + high[i] = total[i]
);
constraint sum(i in 1..n)(high[i] = low[i] + 2) = s;

var int: good = sum(i in 1..n)(high[i] >= p);
solve maximize good;
output [show(good)];
