% Triangle Areas: three points of an n by m grid that span the area a / 2.
% input: n m a
% answer: (x y)[3]
int: n; int: m; int: a;

array[1..3] of var 0..n: x;
array[1..3] of var 0..m: y;
constraint abs((x[2] - x[1]) * (y[3] - y[1]) - (x[3] - x[1]) * (y[2] - y[1])) = a;
% Some corner of a triangle is a corner of its bounding box, and can be moved to the origin.
constraint symmetry_breaking_constraint(x[1] = 0 /\ y[1] = 0);

output [join(" ", ["\(x[i]) \(y[i])" | i in 1..3])];
