% Trees, paths and connected graphs, all as an arborescence: each chosen node but the root has one
% arc into it, from a node of less depth. Degrees are sums, so that the relaxation sees them too.
predicate jamsat_arborescence(
  array[int] of int: tail, array[int] of int: head, var int: root,
  array[int] of var bool: has_node, array[int] of var bool: has_arc
) =
  let {
    set of int: NODE = index_set(has_node);
    array[NODE] of set of int: into = jamsat_arcs_at(head, NODE);
    array[NODE] of var 0..card(NODE) - 1: depth;
  } in
  root in NODE /\
  forall(n in NODE)(sum(a in into[n])(has_arc[a]) + (root = n) = has_node[n]) /\
  forall(a in index_set(has_arc))(
    (has_arc[a] -> depth[tail[a]] < depth[head[a]]) /\
    % It needs its tail, and rules out the arcs that lead straight back.
    has_arc[a] + sum(b in into[tail[a]] where tail[b] = head[a])(has_arc[b]) <= has_node[tail[a]]
  );

predicate jamsat_directed_path(
  array[int] of int: tail, array[int] of int: head, var int: source, var int: sink,
  array[int] of var bool: has_node, array[int] of var bool: has_arc
) =
  let {
    set of int: NODE = index_set(has_node);
    array[NODE] of set of int: out_of = jamsat_arcs_at(tail, NODE);
  } in
  jamsat_arborescence(tail, head, source, has_node, has_arc) /\ sink in NODE /\
  forall(n in NODE)(sum(a in out_of[n])(has_arc[a]) + (sink = n) = has_node[n]);

% Some of the chosen arcs form an arborescence.
predicate jamsat_reachable(
  array[int] of int: tail, array[int] of int: head, var int: root,
  array[int] of var bool: has_node, array[int] of var bool: has_arc
) =
  let { array[index_set(has_arc)] of var bool: in_tree } in
  jamsat_arborescence(tail, head, root, has_node, in_tree) /\
  forall(a in index_set(has_arc))(
    (in_tree[a] -> has_arc[a]) /\ (has_arc[a] -> has_node[tail[a]] /\ has_node[head[a]])
  );

% Each chosen edge gets one direction: the arcs are the edges as they are, and then reversed. Two
% constraints on the same edges must not share the directions, which depend on the root.
function array[int] of var bool: jamsat_oriented(
  array[int] of var bool: has_edge
) :: promise_total :: no_cse =
  let {
    array[index_set(has_edge)] of var bool: forwards;
    array[index_set(has_edge)] of var bool: backwards;
    constraint forall(e in index_set(has_edge))(forwards[e] + backwards[e] = has_edge[e]);
  } in forwards ++ backwards;

% Any chosen node would do as an undirected graph's root, so there is no need to search for one.
function var int: jamsat_some_root(array[int] of var bool: has_node) :: promise_total =
  let {
    set of int: NODE = index_set(has_node);
    set of int: certain =
      {n | n in NODE where is_fixed(has_node[n]) /\ lb(bool2int(has_node[n])) = 1};
  } in
  if card(certain) > 0 then min(certain) else
    let { var NODE: first; constraint forall(n in NODE)(has_node[n] -> first <= n) } in first
  endif;

function array[int] of set of int: jamsat_arcs_at(array[int] of int: end, set of int: NODE) =
  array1d(NODE, [{a | a in index_set(end) where end[a] = n} | n in NODE]);
