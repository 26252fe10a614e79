% Any value will do for a constant `<>`, of which `deopt` is undefined and would make the constraint false.
function var int: jamsat_value(var opt int: x) =
  if not is_fixed(x) then deopt(x) elseif absent(fix(x)) then 0 else deopt(fix(x)) endif;
