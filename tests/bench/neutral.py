"""A model in no solver's terms, so that every solver is given the same one."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

# The weight of each variable, by its number.
Terms = dict[int, int]


@dataclass
class Row:
    terms: Terms
    relation: Literal["le", "eq", "ne"]
    bound: int


class Sum:
    def __init__(self, terms: Terms, constant: int = 0) -> None:
        self.terms, self.constant = terms, constant

    def __add__(self, other: "Sum | int") -> "Sum":
        return total([self, other])

    def __sub__(self, other: "Sum | int") -> "Sum":
        return self + other * -1

    def __rsub__(self, other: int) -> "Sum":
        return self * -1 + other

    def __mul__(self, factor: int) -> "Sum":
        terms = {var: weight * factor for var, weight in self.terms.items()}
        return Sum(terms, self.constant * factor)

    __radd__, __rmul__ = __add__, __mul__

    def __le__(self, other: "Sum | int") -> Row:
        return self._compared("le", other)

    def __ge__(self, other: "Sum | int") -> Row:
        return self * -1 <= other * -1

    def eq(self, other: "Sum | int") -> Row:
        return self._compared("eq", other)

    def ne(self, other: "Sum | int") -> Row:
        return self._compared("ne", other)

    def _compared(self, relation: Literal["le", "eq", "ne"], other: "Sum | int") -> Row:
        difference = self - other
        return Row(difference.terms, relation, -difference.constant)


class Var(Sum):
    def __init__(self, number: int, lo: int, hi: int, boolean: bool = False) -> None:
        super().__init__({number: 1})
        self.number, self.lo, self.hi, self.boolean = number, lo, hi, boolean

    def values(self) -> range:
        return range(self.lo, self.hi + 1)


def total(parts: Iterable[Sum | int]) -> Sum:
    terms: Terms = {}
    constant = 0
    for part in parts:
        if isinstance(part, int):
            constant += part
            continue
        constant += part.constant
        for var, weight in part.terms.items():
            terms[var] = terms.get(var, 0) + weight
    return Sum({var: weight for var, weight in terms.items() if weight}, constant)


def dot(weights: Iterable[int], parts: Iterable[Sum]) -> Sum:
    return total(weight * part for weight, part in zip(weights, parts, strict=True))


@dataclass
class Clause:
    positive: Sequence[Var] = ()
    negative: Sequence[Var] = ()


@dataclass
class AllDifferent:
    over: Sequence[Var]


@dataclass
class Table:
    over: Sequence[Var]
    rows: Sequence[Sequence[int]]


@dataclass
class Circuit:
    """Each node's successor, from 0, on one cycle through them all."""

    successors: Sequence[Var]


@dataclass
class Holds:
    result: Var
    row: Row


@dataclass
class Element:
    """`index` counts from 1."""

    result: Var
    items: Sequence[int]
    index: Var


@dataclass
class Function:
    result: Var
    name: Literal["min", "times", "abs", "mod"]
    arguments: Sequence[Var]


Constraint = Row | Clause | AllDifferent | Table | Circuit | Holds | Element | Function


@dataclass(kw_only=True)
class Model:
    variables: list[Var] = field(default_factory=list)
    constraints: list[Constraint] = field(default_factory=list)
    # The numbers of the variables that a constraint defines.
    defined: set[int] = field(default_factory=set)
    objective: Sum | None = None
    maximised: bool = False
    # Whether every variable is a real.
    real: bool = False

    def integer(self, lo: int, hi: int) -> Var:
        self.variables.append(Var(len(self.variables), lo, hi))
        return self.variables[-1]

    def integers(self, count: int, lo: int, hi: int) -> list[Var]:
        return [self.integer(lo, hi) for _ in range(count)]

    def flag(self) -> Var:
        self.variables.append(Var(len(self.variables), 0, 1, boolean=True))
        return self.variables[-1]

    def flags(self, count: int) -> list[Var]:
        return [self.flag() for _ in range(count)]

    def require(self, *constraints: Constraint) -> None:
        self.constraints += constraints

    def minimise(self, objective: Sum) -> None:
        self.objective, self.maximised = objective, False

    def maximise(self, objective: Sum) -> None:
        self.objective, self.maximised = objective, True

    def span(self, terms: Terms) -> tuple[int, int]:
        ends = [
            sorted((w * self.variables[v].lo, w * self.variables[v].hi)) for v, w in terms.items()
        ]
        return sum(lo for lo, _ in ends), sum(hi for _, hi in ends)

    def named(self, value: Sum | int) -> Var:
        """A variable that equals `value`."""
        if isinstance(value, Var):
            return value
        if isinstance(value, int):
            return self.integer(value, value)
        lo, hi = self.span(value.terms)
        var = self.integer(lo + value.constant, hi + value.constant)
        return self._define(var, var.eq(value))

    def holds(self, row: Row) -> Var:
        result = self.flag()
        return self._define(result, Holds(result, row))

    def element(self, items: Sequence[int], index: Var) -> Var:
        result = self.integer(min(items), max(items))
        return self._define(result, Element(result, items, index))

    def minimum(self, left: Sum | int, right: Sum | int) -> Var:
        a, b = self.named(left), self.named(right)
        return self._function("min", [a, b], min(a.lo, b.lo), min(a.hi, b.hi))

    def times(self, left: Sum, right: Sum) -> Var:
        a, b = self.named(left), self.named(right)
        corners = [x * y for x in (a.lo, a.hi) for y in (b.lo, b.hi)]
        return self._function("times", [a, b], min(corners), max(corners))

    def absolute(self, value: Sum) -> Var:
        var = self.named(value)
        return self._function("abs", [var], 0, max(-var.lo, var.hi))

    def remainder(self, natural: Sum, modulus: int) -> Var:
        return self._function("mod", [self.named(natural), self.named(modulus)], 0, modulus - 1)

    def _function(
        self, name: Literal["min", "times", "abs", "mod"], arguments: list[Var], lo: int, hi: int
    ) -> Var:
        result = self.integer(lo, hi)
        return self._define(result, Function(result, name, arguments))

    def _define(self, result: Var, definition: Constraint) -> Var:
        self.require(definition)
        self.defined.add(result.number)
        return result
