include "jamsat_graphs.mzn";

predicate fzn_connected(
  array[int] of int: from, array[int] of int: to,
  array[int] of var bool: ns, array[int] of var bool: es
) = jamsat_reachable(from ++ to, to ++ from, jamsat_some_root(ns), ns, es ++ es);
