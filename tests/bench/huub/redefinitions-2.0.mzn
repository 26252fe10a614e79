predicate huub_bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b);
predicate bool_clause_reif(array[int] of var bool: xs, array[int] of var bool: ys, var bool: b) =
  huub_bool_clause_reif(xs, ys, b);

predicate huub_array_int_maximum(var int: m, array[int] of var int: xs);
predicate array_int_maximum(var int: m, array[int] of var int: xs) = huub_array_int_maximum(m, xs);

predicate huub_array_int_minimum(var int: m, array[int] of var int: xs);
predicate array_int_minimum(var int: m, array[int] of var int: xs) = huub_array_int_minimum(m, xs);
