% Mine Layer: the most mines that the middle row can hold.
% input: r c clue[r,c]
int: r; int: c;
array[1..r, 1..c] of int: clue;

array[1..r, 1..c] of var 0..1: mine;
constraint forall(i in 1..r, j in 1..c)(
  clue[i, j] = sum(k in max(1, i - 1)..min(r, i + 1), l in max(1, j - 1)..min(c, j + 1))(mine[k, l])
);

var int: middle = sum(mine[r div 2 + 1, ..]);
solve maximize middle;
output [show(middle)];
