var 1..10: n; var int: r; constraint r > 0; constraint r*r = n;
