% A set variable becomes a Boolean for each value that it may hold.
include "nosets.mzn";

predicate float_pow(var float: x, var float: y, var float: z) =
  let { float: exponent = if is_fixed(y) then fix(y) else -1.0 endif } in
  if exponent >= 0 /\ exponent = round(exponent) then
    z = product(i in 1..round(exponent))(x)
  else
    abort("`float_pow` is supported only with a constant exponent that is a natural number. " ++
      "For an integer exponent k, look the power up: [pow(p, i) | i in 0..n][k + 1]")
  endif;
