% Built-ins that the standard library would decompose.
predicate array_int_maximum(var int: m, array[int] of var int: xs);
predicate array_int_minimum(var int: m, array[int] of var int: xs);
predicate array_float_maximum(var float: m, array[int] of var float: xs);
predicate array_float_minimum(var float: m, array[int] of var float: xs);

predicate array_int_maximum_reif(var int: m, array[int] of var int: xs, var bool: b) = b <-> m = max(xs);
predicate array_int_minimum_reif(var int: m, array[int] of var int: xs, var bool: b) = b <-> m = min(xs);
predicate array_float_maximum_reif(var float: m, array[int] of var float: xs, var bool: b) = b <-> m = max(xs);
predicate array_float_minimum_reif(var float: m, array[int] of var float: xs, var bool: b) = b <-> m = min(xs);

% Under its own name, MiniZinc 2.6 can simplify this one wrongly, and lose a contradiction.
predicate jamsat_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b);
predicate bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b) =
  jamsat_clause_reif(xs, ys, b);
