include "jamsat_optional.mzn";

% Each alternative is tied to the task itself, and not through a least start and a greatest end.
predicate fzn_alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  % MiniZinc 2.6 prints a wrong value for an optional integer whose value is first read once it must occur.
  let {
    var int: span_time = jamsat_value(span_start);
    array[int] of var int: time = array1d(index_set(start), [jamsat_value(s) | s in start]);
  } in
  sum(i in index_set(start))(occurs(start[i])) = occurs(span_start) /\
  (absent(span_start) -> span_duration = 0) /\
  forall(i in index_set(start))(
    (occurs(start[i]) -> span_time = time[i]) /\
    (occurs(start[i]) -> span_duration = duration[i])
  ) /\
  % As a sum, it bounds the duration before the choice is made.
  if forall(d in duration)(is_fixed(d)) then
    span_duration = sum(i in index_set(start))(duration[i] * bool2int(occurs(start[i])))
  else true endif;
