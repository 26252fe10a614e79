predicate jamsat_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
);

% MiniZinc lets a size be negative here, and the whole constraint does not.
predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
) =
  if forall(size in array1d(dx) ++ array1d(dy))(has_bounds(size) /\ lb(size) >= 0) then
    jamsat_diffn_nonstrict(x, y, dx, dy)
  else
    forall(i, j in index_set(x) where i < j)(
      dx[i] = 0 \/ dy[i] = 0 \/ dx[j] = 0 \/ dy[j] = 0 \/
      x[i] + dx[i] <= x[j] \/ y[i] + dy[i] <= y[j] \/ x[j] + dx[j] <= x[i] \/ y[j] + dy[j] <= y[i]
    )
  endif;
