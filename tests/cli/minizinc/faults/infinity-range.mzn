predicate pos(var 1..infinity: i) = true; var 0..4: x; constraint not pos(x-2);
