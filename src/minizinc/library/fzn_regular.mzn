include "jamsat_automata.mzn";

% The automaton unrolled: a table of moves for each symbol.
predicate fzn_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  let {
    array[int] of var int: word = array1d(xs);
    array[int] of set of int: symbols = jamsat_symbols(word, S);
    array[int] of set of int: alive = jamsat_live_states(symbols, Q, d, q0, F);
  } in
  if exists(states in alive)(card(states) = 0) then jamsat_rejected(word) else
    let { array[int] of var int: state = [let { var states: q } in q | states in alive] } in
    forall(i in index_set(word))(
      jamsat_table([state[i], word[i], state[i + 1]], [
        [q, s, d[q, s]][column]
        | q in alive[i], s in symbols[i] where d[q, s] in alive[i + 1], column in 1..3
      ])
    )
  endif;
