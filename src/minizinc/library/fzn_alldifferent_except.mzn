include "all_different.mzn";

% A count for each value propagates best, but needs a flag for each variable and value. Where those are too
% many, each variable gets a stand-in that takes a value of its own in place of an excepted one.
predicate fzn_alldifferent_except(array[int] of var int: xs, set of int: except) =
  if length(xs) < 2 then
    true
  elseif not forall(x in xs)(has_bounds(x)) then
    forall(i, j in index_set(xs) where i < j)(xs[i] in except \/ xs[i] != xs[j])
  elseif card(dom_array(xs)) <= 10000 div length(xs) then
    forall(value in dom_array(xs) diff except)(sum(x in xs)(x = value) <= 1)
  else
    let { int: spare = ub_array(xs) + 1 - min(index_set(xs)) } in
    all_different([if xs[i] in except then spare + i else xs[i] endif | i in index_set(xs)])
  endif;
