include "fzn_if_then_else_var_int.mzn";

% The number of the branch that is taken indexes the values. jamsat then sees that a choice among
% constants is made from integers, and so may be a factor of a product.
predicate fzn_if_then_else_var_float(array[int] of var bool: c, array[int] of var float: x, var float: y) =
  let {
    var index_set(c): taken;
    constraint jamsat_if_then_else(c, [i | i in index_set(c)], taken);
  } in
  y = x[taken];
