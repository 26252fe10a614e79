var 0..10: a; var 0..10: b; constraint a+b = 11; var float: z :: output = 0.05*a*b; solve maximize z;
