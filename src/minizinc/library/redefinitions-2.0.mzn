% Built-ins that the standard library would decompose.
predicate array_int_maximum(var int: m, array[int] of var int: xs);
predicate array_int_minimum(var int: m, array[int] of var int: xs);
predicate array_float_maximum(var float: m, array[int] of var float: xs);
predicate array_float_minimum(var float: m, array[int] of var float: xs);

% Under its own name, MiniZinc 2.6 can simplify this one wrongly, and lose a contradiction.
predicate jamsat_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b);
predicate bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b) =
  jamsat_clause_reif(xs, ys, b);
