% A flag for each value gives the best bounds. Where the variables have many more values than there are
% variables, it counts those that differ from all before them.
function var int: jamsat_nvalue(array[int] of var int: xs) :: promise_total =
  if forall(x in xs)(has_bounds(x)) /\ sum(x in xs)(dom_size(x)) <= 4 * length(xs) * length(xs) then
    sum(value in dom_array(xs))(exists(x in xs where value in dom(x))(x = value))
  else
    sum(i in index_set(xs))(forall(j in index_set(xs) where j < i)(xs[i] != xs[j]))
  endif;

predicate fzn_nvalue(var int: n, array[int] of var int: xs) = n = jamsat_nvalue(xs);
