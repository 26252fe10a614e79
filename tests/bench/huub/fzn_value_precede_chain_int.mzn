predicate huub_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs);
predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  huub_value_precede_chain_int(order, xs);
