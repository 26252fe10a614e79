predicate fzn_cumulative_reif(
  array[int] of var int: start, array[int] of var int: duration, array[int] of var int: resource,
  var int: capacity, var bool: bb
);
