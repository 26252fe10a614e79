% A move that the automaton lacks, or a symbol outside its alphabet, leads to state 0 for good.
predicate fzn_regular_reif(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F, var bool: b
) =
  let {
    array[int] of var int: symbol = [if x in 1..S then x else 0 endif | x in xs];
    array[0..Q, 0..S] of int: next =
      array2d(0..Q, 0..S, [if q = 0 \/ s = 0 then 0 else d[q, s] endif | q in 0..Q, s in 0..S]);
    array[0..length(xs)] of var 0..Q: state;
  } in
  state[0] = q0 /\
  forall(i in index_set(symbol))(state[i] = next[state[i - 1], symbol[i]]) /\
  (b <-> state[length(xs)] in F);
