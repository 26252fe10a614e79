include "jamsat_graphs.mzn";

predicate fzn_tree(
  array[int] of int: from, array[int] of int: to, var int: root,
  array[int] of var bool: ns, array[int] of var bool: es
) = jamsat_arborescence(from ++ to, to ++ from, root, ns, jamsat_oriented(es));
