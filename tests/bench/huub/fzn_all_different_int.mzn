predicate huub_all_different_int(array[int] of var int: xs);
predicate fzn_all_different_int(array[int] of var int: xs) =
  huub_all_different_int(xs);
