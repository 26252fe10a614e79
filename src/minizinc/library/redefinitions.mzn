% A set variable becomes a Boolean for each value that it may hold.
include "nosets.mzn";
