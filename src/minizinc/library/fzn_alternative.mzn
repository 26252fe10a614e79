% Each alternative is tied to the task itself, and not through a least start and a greatest end.
predicate fzn_alternative(
  var opt int: span_start, var int: span_duration,
  array[int] of var opt int: start, array[int] of var int: duration
) =
  sum(i in index_set(start))(occurs(start[i])) = occurs(span_start) /\
  (absent(span_start) -> span_duration = 0) /\
  forall(i in index_set(start))(
    (occurs(start[i]) -> deopt(span_start) = deopt(start[i])) /\
    (occurs(start[i]) -> span_duration = duration[i])
  ) /\
  % As a sum, it bounds the duration before the choice is made.
  if forall(d in duration)(is_fixed(d)) then
    span_duration = sum(i in index_set(start))(duration[i] * bool2int(occurs(start[i])))
  else true endif;
