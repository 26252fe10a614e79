"""HiGHS and CP-SAT on a neutral model, each on one thread and asked for a proved optimum.

Each is imported only when it is called, since their wheels clash in one process.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, permutations
from math import inf
from time import perf_counter
from typing import Any

from linearise import Lineariser, Unfit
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
    Terms,
)

# CP-SAT has no reals, so it gets the grid that jamsat's own integer back ends use.
GRID = 10**7


@dataclass
class Reply:
    # Only the solver's own solve call is timed: not Python, nor reading, nor building the model.
    seconds: float
    finished: bool
    # Nothing if the model has no solution, or the solver did not finish.
    values: list[float] | None = None

    def of(self, value: Sum) -> int:
        assert self.values is not None
        values = self.values
        return value.constant + sum(w * round(values[var]) for var, w in value.terms.items())


def highs(model: Model, limit: float) -> Reply:
    import highspy

    linear = Lineariser(model)
    variables, rows = linear.m.variables, linear.rows()
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(variables), len(rows)
    lp.sense_ = highspy.ObjSense.kMaximize if model.maximised else highspy.ObjSense.kMinimize
    costs = model.objective.terms if model.objective else {}
    lp.col_cost_ = [costs.get(var.number, 0) for var in variables]
    lp.col_lower_, lp.col_upper_ = [var.lo for var in variables], [var.hi for var in variables]
    lp.row_lower_ = [row.bound if row.relation == "eq" else -inf for row in rows]
    lp.row_upper_ = [row.bound for row in rows]
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(len(row.terms) for row in rows)]
    lp.a_matrix_.index_ = [var for row in rows for var in row.terms]
    lp.a_matrix_.value_ = [weight for row in rows for weight in row.terms.values()]
    if not model.real:
        lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
    solver = highspy.Highs()
    options = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "time_limit": limit}
    for option, setting in options.items():
        solver.setOptionValue(option, setting)
    solver.passModel(lp)

    start = perf_counter()
    solver.run()
    seconds = perf_counter() - start
    statuses = highspy.HighsModelStatus
    match solver.getModelStatus():
        case statuses.kOptimal | statuses.kModelEmpty:
            return Reply(seconds, True, list(solver.getSolution().col_value))
        case statuses.kInfeasible:
            return Reply(seconds, True)
        case statuses.kTimeLimit:
            return Reply(seconds, False)
        case status:
            raise Unfit(solver.modelStatusToString(status))


class CpSatModel:
    def __init__(self, model: Model) -> None:
        from ortools.sat.python import cp_model

        self.scale = GRID if model.real else 1
        if any(max(-var.lo, var.hi) * self.scale >= 2**62 for var in model.variables):
            raise Unfit("over 64 bits")
        self.cp = cp = cp_model.CpModel()
        self.weighted_sum = cp_model.LinearExpr.weighted_sum
        self.variables = [
            cp.new_int_var(var.lo * self.scale, var.hi * self.scale, "") for var in model.variables
        ]
        for constraint in model.constraints:
            self.add(constraint)
        if model.objective:
            (cp.maximize if model.maximised else cp.minimize)(self.sum(model.objective.terms))

    def sum(self, terms: Terms) -> Any:  # noqa: ANN401
        return self.weighted_sum([self.variables[var] for var in terms], list(terms.values()))

    def row(self, row: Row, holds: bool = True) -> Any:  # noqa: ANN401
        value, bound = self.sum(row.terms), row.bound * self.scale
        if row.relation == "le":
            return self.cp.add(value <= bound if holds else value > bound)
        return self.cp.add(value == bound if holds == (row.relation == "eq") else value != bound)

    def add(self, constraint: Constraint) -> None:
        cp, x = self.cp, self.variables
        match constraint:
            case Row():
                self.row(constraint)
            case Holds(result, row):
                self.row(row).only_enforce_if(x[result.number])
                self.row(row, holds=False).only_enforce_if(~x[result.number])
            case Clause(positive, negative):
                cp.add_bool_or([x[v.number] for v in positive] + [~x[v.number] for v in negative])
            case AllDifferent(over):
                cp.add_all_different([x[var.number] for var in over])
            case Table(over, rows):
                cp.add_allowed_assignments([x[var.number] for var in over], rows)
            case Element(result, items, index):
                cp.add_element(x[index.number], [items[0], *items], x[result.number])
            case Circuit(successors):
                pairs = permutations(range(len(successors)), 2)
                arcs = [(node, after, cp.new_bool_var("")) for node, after in pairs]
                for node, after, taken in arcs:
                    cp.add(x[successors[node].number] == after).only_enforce_if(taken)
                    cp.add(x[successors[node].number] != after).only_enforce_if(~taken)
                cp.add_circuit(arcs)
            case Function(result, name, arguments):
                target, given = x[result.number], [x[var.number] for var in arguments]
                {
                    "min": cp.add_min_equality,
                    "times": cp.add_multiplication_equality,
                    "abs": cp.add_abs_equality,
                    "mod": cp.add_modulo_equality,
                }[name](target, *given)


def cp_sat(model: Model, limit: float, linearisation: int) -> Reply:
    from ortools.sat.python import cp_model

    built, solver = CpSatModel(model), cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = linearisation
    solver.parameters.max_time_in_seconds = limit

    start = perf_counter()
    status = solver.solve(built.cp)
    seconds = perf_counter() - start
    if status == cp_model.MODEL_INVALID:
        raise Unfit("over 64 bits" if "overflow" in built.cp.validate() else "invalid model")
    if status != cp_model.OPTIMAL:
        return Reply(seconds, status == cp_model.INFEASIBLE)
    return Reply(seconds, True, [solver.value(var) / built.scale for var in built.variables])


# On one thread CP-SAT runs one of its searches. Its default leaves clauses out of the linear
# relaxation, which stalls it on covers, so it also runs with everything in.
PEERS: dict[str, Callable[[Model, float], Reply]] = {
    "HiGHS": highs,
    "CP-SAT": partial(cp_sat, linearisation=1),
    "CP-SAT LP": partial(cp_sat, linearisation=2),
}
