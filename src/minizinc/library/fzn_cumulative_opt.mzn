include "fzn_cumulative.mzn";
include "fzn_cumulative_reif.mzn";
include "jamsat_optional.mzn";

% An absent task needs nothing.
predicate fzn_cumulative_opt(
  array[int] of var opt int: start, array[int] of var int: duration,
  array[int] of var int: resource, var int: capacity
) =
  fzn_cumulative(
    [jamsat_value(s) | s in start], duration,
    [occurs(start[i]) * resource[i] | i in index_set(start)], capacity
  );
