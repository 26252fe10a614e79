predicate huub_table_int(array[int] of var int: xs, array[int] of int: tuples);
predicate fzn_table_int(array[int] of var int: xs, array[int, int] of int: tuples) =
  huub_table_int(xs, array1d(tuples));
