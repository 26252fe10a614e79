include "jamsat_graphs.mzn";

predicate fzn_dtree(
  array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = jamsat_arborescence(from, to, root, ns, es);
