array[1..4] of var 1..9: a; constraint product(a) = 12;
