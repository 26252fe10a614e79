include "jamsat_graphs.mzn";

predicate fzn_dconnected(
  array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) = let { var index_set(ns): root } in jamsat_reachable(from, to, root, ns, es);
