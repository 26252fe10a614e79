var 1..9: a; var 0..9: b; var 10000..99999: p; constraint p = 11001*a+110*b;
constraint forall(d in 2..317)(p mod d > 0);
