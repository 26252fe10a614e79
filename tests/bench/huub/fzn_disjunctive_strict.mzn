predicate huub_disjunctive_strict(array[int] of var int: start, array[int] of int: duration);
predicate fzn_disjunctive_strict(array[int] of var int: start, array[int] of var int: duration) =
  forall(d in duration)(d >= 0) /\
  if is_fixed(duration) then huub_disjunctive_strict(start, fix(duration)) else
    forall(i, j in index_set(start) where i < j)(
      start[i] + duration[i] <= start[j] \/ start[j] + duration[j] <= start[i]
    )
  endif;
