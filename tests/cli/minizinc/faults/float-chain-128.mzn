int: n=36; array[0..n] of var 0.0..100000.0: q; constraint q[0]=1000.0;
constraint forall(i in 1..n)(q[i] = q[i-1]*1.004+25.0); output ["\(q[n]) right=\(1000.0*pow(1.004,n)+25.0*(pow(1.004,n)-1.0)/0.004)"];
