"""Writes a neutral model as FlatZinc, in the shape that MiniZinc's compiler gives it."""

from collections.abc import Iterable
from itertools import chain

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
    Table,
    Var,
)


def array(items: Iterable[object]) -> str:
    return f"[{','.join(map(str, items))}]"


class Writer:
    """Variable k is `bk` as a Boolean and `xk` as a number. A Boolean that is used as both is
    declared twice, and tied by `bool2int`."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.numeric: set[int] = set()

    def number(self, var: Var) -> str:
        self.numeric.add(var.number)
        return f"x{var.number}"

    def numbers(self, variables: Iterable[Var]) -> str:
        return array(map(self.number, variables))

    def linear(self, row: Row) -> str:
        variables = (self.model.variables[var] for var in row.terms)
        return f"{array(row.terms.values())},{self.numbers(variables)},{row.bound}"

    def call(self, constraint: Constraint) -> str:
        match constraint:
            case Row(relation=relation):
                return f"int_lin_{relation}({self.linear(constraint)})"
            case Holds(result, row):
                return f"int_lin_{row.relation}_reif({self.linear(row)},b{result.number})"
            case Clause(positive, negative):
                sides = (array(f"b{var.number}" for var in side) for side in (positive, negative))
                return f"bool_clause({','.join(sides)})"
            case AllDifferent(over):
                return f"fzn_all_different_int({self.numbers(over)})"
            case Table(over, rows):
                return f"jamsat_table({self.numbers(over)},{array(chain(*rows))})"
            case Circuit(successors):
                return f"jamsat_circuit({self.numbers(successors)},0)"
            case Element(result, items, index):
                return (
                    f"array_int_element({self.number(index)},{array(items)},{self.number(result)})"
                )
            case Function(result, name, arguments):
                return f"int_{name}({','.join(map(self.number, [*arguments, result]))})"

    def text(self) -> str:
        model, goal, shown = self.model, "satisfy", []
        calls = [self.call(constraint) for constraint in model.constraints]
        if model.objective is not None:
            terms, constant = model.objective.terms, model.objective.constant
            lo, hi = model.span(terms)
            values = f"{lo + constant}..{hi + constant}"
            shown = [f"var {values}: objective :: output_var :: is_defined_var;"]
            names = [*(self.number(model.variables[var]) for var in terms), "objective"]
            calls.append(f"int_lin_eq({array([*terms.values(), -1])},{array(names)},{-constant})")
            goal = f"{'maximize' if model.maximised else 'minimize'} objective"
        declared = []
        for var in model.variables:
            mark = " :: is_defined_var" if var.number in model.defined else ""
            if var.boolean:
                declared.append(f"var bool: b{var.number}{mark};")
            if not var.boolean or var.number in self.numeric:
                declared.append(f"var {var.lo}..{var.hi}: x{var.number}{mark};")
            if var.boolean and var.number in self.numeric:
                calls.append(f"bool2int(b{var.number},x{var.number})")
        constraints = (f"constraint {call};" for call in calls)
        return "\n".join([*declared, *shown, *constraints, f"solve {goal};", ""])
