include "jamsat_automata.mzn";

% As `regular`, with a column for each move's cost.
predicate fzn_cost_regular(
  array[int] of var int: xs, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F,
  array[int, int] of int: cost, var int: total_cost
) =
  let {
    array[int] of var int: word = array1d(xs);
    array[int] of set of int: symbols = jamsat_symbols(word, S);
    array[int] of set of int: alive = jamsat_live_states(symbols, Q, d, q0, F);
  } in
  if exists(states in alive)(card(states) = 0) then jamsat_rejected(word) else
    let {
      array[int] of var int: state = [let { var states: q } in q | states in alive];
      array[index_set(word)] of var min(cost)..max(cost): paid;
    } in
    total_cost = sum(paid) /\
    forall(i in index_set(word))(
      jamsat_table([state[i], word[i], state[i + 1], paid[i]], [
        [q, s, d[q, s], cost[q, s]][column]
        | q in alive[i], s in symbols[i] where d[q, s] in alive[i + 1], column in 1..4
      ])
    )
  endif;
