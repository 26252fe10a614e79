% Star Wars: the least power with which one cruiser reaches every ship.
% input: n (x y z p)[n]
int: n;
array[1..n] of float: x; array[1..n] of float: y; array[1..n] of float: z;
array[1..n] of float: p;

var float: cx; var float: cy; var float: cz;
var float: power;
% A sum of absolute values is the greatest of its sums with every choice of signs.
constraint forall(i in 1..n, a, b, c in {-1, 1})(
  a * (cx - x[i]) + b * (cy - y[i]) + c * (cz - z[i]) <= p[i] * power
);

solve minimize power;
output [show_float(0, 9, power)];
