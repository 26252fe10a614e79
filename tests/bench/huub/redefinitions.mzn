% huub's crate has no MiniZinc library, so this short one passes on what it takes whole.
include "nosets.mzn";

predicate int_eq_imp(var int: a, var int: b, var bool: r);
predicate int_ne_imp(var int: a, var int: b, var bool: r);
predicate int_le_imp(var int: a, var int: b, var bool: r);
predicate int_lin_eq_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_ne_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);
predicate int_lin_le_imp(array[int] of int: as, array[int] of var int: bs, int: c, var bool: r);

% It lacks these.
predicate int_mod(var int: a, var int: b, var int: c) = c + b * (a div b) = a;
predicate int_lt_reif(var int: a, var int: b, var bool: r) = int_lin_le_reif([1, -1], [a, b], -1, r);
predicate bool_lt(var bool: a, var bool: b) = bool_clause([], [a]) /\ bool_clause([b], []);
predicate bool_lt_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([a], [b], not r);
predicate bool_le_reif(var bool: a, var bool: b, var bool: r) = bool_clause_reif([b], [a], r);
