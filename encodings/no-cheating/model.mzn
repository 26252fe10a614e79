% No Cheating: the most students who can sit where none sees another's paper.
% input: m n broken[m,n]:".x"
int: m; int: n;
array[1..m, 1..n] of bool: broken;

array[1..m, 1..n] of var bool: taken;
constraint forall(i in 1..m, j in 1..n where broken[i, j])(not taken[i, j]);
constraint forall(i in 1..m, j in 1..n - 1, k in max(1, i - 1)..min(m, i + 1))(
  not taken[i, j] \/ not taken[k, j + 1]
);

var int: students = sum(taken);
solve maximize students;
output [show(students)];
