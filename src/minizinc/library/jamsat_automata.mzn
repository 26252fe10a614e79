include "fzn_table_int.mzn";

% For each position of a word, and then its end: the states that can be reached by then, and can
% still lead to an accepting one.
function array[int] of set of int: jamsat_live_states(
  array[int] of set of int: symbols, int: Q, array[int, int] of int: d, int: q0, set of int: F
) =
  let { int: n = length(symbols) } in
  % The recursion takes time and memory that grow with the square of the length.
  if n > 400 then [{q0}] ++ [1..Q | i in 2..n] ++ [F] else
    let { array[int] of set of int: reached = jamsat_reached(d, symbols, [{q0}]) } in
    jamsat_alive(d, symbols, reached, [reached[n + 1] intersect F])
  endif;

% False, but left for the solver to find, since MiniZinc would give up a whole batch of cases.
predicate jamsat_rejected(array[int] of var int: word) =
  if is_fixed(word) then false else jamsat_table(word, []) endif;

function array[int] of set of int: jamsat_symbols(array[int] of var int: word, int: S) =
  [if has_bounds(s) then dom(s) intersect 1..S else 1..S endif | s in word];

function array[int] of set of int: jamsat_reached(
  array[int, int] of int: d, array[int] of set of int: symbols, array[int] of set of int: so_far
) =
  let { int: i = length(so_far) } in
  if i > length(symbols) then so_far else
    jamsat_reached(d, symbols, so_far ++ [{d[q, s] | q in so_far[i], s in symbols[i]} diff {0}])
  endif;

function array[int] of set of int: jamsat_alive(
  array[int, int] of int: d, array[int] of set of int: symbols,
  array[int] of set of int: reached, array[int] of set of int: later
) =
  let { int: i = length(reached) - length(later) } in
  if i = 0 then later else
    jamsat_alive(d, symbols, reached,
      [{q | q in reached[i] where exists(s in symbols[i])(d[q, s] in later[1])}] ++ later)
  endif;
