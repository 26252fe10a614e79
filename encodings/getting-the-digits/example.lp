\ getting-the-digits, case 1, model counts
\ Is there a solution?
Minimize
 objective: + 0 one_10
Subject To
 row.1: + zero + one + 2 three + five + 2 seven + eight + nine = 2
 row.2: + four + five = 0
 row.3: + eight = 0
 row.4: + three + eight = 0
 row.5: + five + six + eight + nine = 1
 row.6: + one + seven + 2 nine = 1
 row.7: + zero + one + two + four = 1
 row.8: + zero + three + four = 0
 row.9: + six + seven = 2
 row.10: + two + three + eight = 1
 row.11: + four = 0
 row.12: + five + seven = 1
 row.13: + two = 1
 row.14: + six = 1
 row.15: + zero = 0
 row.0: + one_10 = 1
Bounds
 0 <= zero <= 2
 0 <= one <= 3
 0 <= two <= 3
 0 <= three <= 2
 0 <= four <= 2
 0 <= five <= 2
 0 <= six <= 3
 0 <= seven <= 2
 0 <= eight <= 2
 0 <= nine <= 2
 1 <= one_10 <= 1
General
 zero one two three four five six seven
 eight nine one_10
End
