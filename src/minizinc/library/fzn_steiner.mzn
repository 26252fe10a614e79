include "jamsat_graphs.mzn";

predicate fzn_steiner(
  int: N, int: E, array[int] of int: from, array[int] of int: to, array[int] of int: w,
  array[int] of var bool: ns, array[int] of var bool: es, var int: weight_bound
) =
  jamsat_arborescence(from ++ to, to ++ from, jamsat_some_root(ns), ns, jamsat_oriented(es)) /\
  weight_bound = sum(e in 1..E)(w[e] * es[e]);
