% FlatZinc's arrays start at 1, so the number of the first node goes with them.
predicate jamsat_circuit(array[int] of var int: xs, int: first);

predicate fzn_circuit(array[int] of var int: xs) =
  if length(xs) = 0 then true else
    forall(i in index_set(xs))(xs[i] in index_set(xs) /\ xs[i] != i) /\
    jamsat_circuit(xs, min(index_set(xs)))
  endif;
