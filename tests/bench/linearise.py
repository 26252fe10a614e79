"""The usual integer-programming form of each constraint, for a solver that takes only rows."""

from dataclasses import replace
from itertools import permutations

from neutral import (
    AllDifferent,
    Circuit,
    Clause,
    Constraint,
    Element,
    Function,
    Holds,
    Model,
    Row,
    Sum,
    Table,
    Var,
    dot,
    total,
)

# Up to this many values, a flag for each makes a much tighter `≠` than a big-M pair does.
FEW_VALUES = 200


class Unfit(Exception):
    """The solver cannot take the model."""


class Lineariser:
    def __init__(self, model: Model) -> None:
        self.m = replace(model, variables=list(model.variables), constraints=[])
        self.value_flags: dict[int, dict[int, Var]] = {}
        for constraint in model.constraints:
            self.add(constraint)

    def rows(self) -> list[Row]:
        return [row for row in self.m.constraints if isinstance(row, Row)]

    def takes(self, var: Var) -> dict[int, Var]:
        """A flag for each of the variable's values."""
        if var.number not in self.value_flags:
            flags = {value: self.m.flag() for value in var.values()}
            self.m.require(total(flags.values()).eq(1), dot(flags, flags.values()).eq(var))
            self.value_flags[var.number] = flags
        return self.value_flags[var.number]

    def when(self, flag: Sum, row: Row) -> None:
        """Requires the inequality `row` if `flag` is 1."""
        excess = self.m.span(row.terms)[1] - row.bound
        if excess > 0:
            self.m.require(Sum(row.terms) <= row.bound + excess * (1 - flag))

    def differ(self, value: Sum, bound: int, flag: Sum) -> None:
        """Requires `value ≠ bound` if `flag` is 1."""
        below = self.m.flag()
        self.m.require(below <= flag)
        self.when(below, value <= bound - 1)
        self.when(flag - below, value >= bound + 1)

    def add(self, constraint: Constraint) -> None:
        m = self.m
        match constraint:
            case Row(terms, "ne", bound):
                pair = [m.variables[var] for var in terms]
                few = all(len(var.values()) <= FEW_VALUES for var in pair)
                if few and bound == 0 and sorted(terms.values()) == [-1, 1]:
                    self.add(AllDifferent(pair))
                else:
                    self.differ(Sum(terms), bound, total([1]))
            case Row():
                m.require(constraint)
            case Holds(result, Row(terms, "le", bound) as row):
                self.when(result, row)
                self.when(1 - result, Sum(terms) >= bound + 1)
            case Holds(result, Row(terms, relation, bound)):
                equal = result if relation == "eq" else 1 - result
                self.when(equal, Sum(terms) <= bound)
                self.when(equal, Sum(terms) >= bound)
                self.differ(Sum(terms), bound, 1 - equal)
            case Clause(positive, negative):
                m.require(total(positive) + total(1 - var for var in negative) >= 1)
            case AllDifferent(over):
                takers: dict[int, list[Var]] = {}
                for var in over:
                    for value, flag in self.takes(var).items():
                        takers.setdefault(value, []).append(flag)
                m.require(*(total(flags) <= 1 for flags in takers.values() if len(flags) > 1))
            case Table(over, rows):
                chosen = m.flags(len(rows))
                for column, var in enumerate(over):
                    for value, flag in self.takes(var).items():
                        with_it = (
                            c for c, r in zip(chosen, rows, strict=True) if r[column] == value
                        )
                        m.require(total(with_it).eq(flag))
                m.require(total(chosen).eq(1))
            case Element(result, items, index):
                flags = self.takes(index)
                m.require(dot((items[place - 1] for place in flags), flags.values()).eq(result))
            case Circuit(successors):
                self.circuit(list(successors))
            case Function():
                self.function(constraint)

    def circuit(self, successors: list[Var]) -> None:
        """Miller, Tucker and Zemlin's: each node but the first comes later than the one before."""
        self.add(AllDifferent(successors))
        places = self.m.integers(len(successors), 1, len(successors) - 1)
        self.m.require(*(self.takes(var)[node].eq(0) for node, var in enumerate(successors)))
        for node, after in permutations(range(1, len(successors)), 2):
            self.when(self.takes(successors[node])[after], places[after] >= places[node] + 1)

    def function(self, function: Function) -> None:
        m, result = self.m, function.result
        match function.name, function.arguments:
            case "min", [left, right]:
                self.least(result, left, right)
            case "abs", [value]:
                self.least(result * -1, value, value * -1)
            case "mod", [value, modulus]:
                m.require(value.eq(modulus.lo * m.integer(0, value.hi // modulus.lo) + result))
            case _:
                raise Unfit("no products")

    def least(self, result: Sum, left: Sum, right: Sum) -> None:
        is_left = self.m.flag()
        self.m.require(result <= left, result <= right)
        self.when(is_left, result >= left)
        self.when(1 - is_left, result >= right)
