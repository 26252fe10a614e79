"""Solves one input on one peer: `peer.py highs|cp-sat PROBLEM MODEL INPUT`.

Answers go to stdout, and the seconds spent inside the solver's own solve call to stderr.
Each peer is imported only when asked for, since their wheels clash in one process.
"""

import sys
from math import inf
from pathlib import Path
from time import perf_counter

from models import MODELS, Model, Terms

UNFIT = 4
# CP-SAT has no reals, so it gets the grid that jamsat's own integer back ends use.
GRID = 10**7

Reply = tuple[list[float] | None, float]


def highs(model: Model) -> Reply:
    import highspy

    if model.products:
        sys.exit(UNFIT)
    lp = highspy.HighsLp()
    lp.num_col_, lp.num_row_ = len(model.bounds), len(model.rows)
    lp.sense_ = highspy.ObjSense.kMaximize
    lp.col_cost_ = [model.objective.get(var, 0) for var in range(lp.num_col_)]
    lp.col_lower_, lp.col_upper_ = map(list, zip(*model.bounds, strict=True))
    lp.row_lower_, terms, lp.row_upper_ = map(list, zip(*model.rows, strict=True))
    starts = [0]
    for row in terms:
        starts.append(starts[-1] + len(row))
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = starts
    lp.a_matrix_.index_ = [var for row in terms for var in row]
    lp.a_matrix_.value_ = [weight for row in terms for weight in row.values()]
    if not model.real:
        lp.integrality_ = [highspy.HighsVarType.kInteger] * lp.num_col_
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.passModel(lp)

    start = perf_counter()
    solver.run()
    seconds = perf_counter() - start
    status = solver.getModelStatus()
    if status == highspy.HighsModelStatus.kInfeasible:
        return None, seconds
    if status != highspy.HighsModelStatus.kOptimal:
        sys.exit(f"HiGHS ended with {status}")
    return list(solver.getSolution().col_value), seconds


def cp_sat(model: Model) -> Reply:
    from ortools.sat.python import cp_model

    scale = GRID if model.real else 1
    cp = cp_model.CpModel()
    variables = [cp.new_int_var(int(lo * scale), int(hi * scale), "") for lo, hi in model.bounds]

    def total(terms: Terms) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.weighted_sum([variables[v] for v in terms], list(terms.values()))

    for lo, terms, hi in model.rows:
        least = cp_model.INT_MIN if lo == -inf else int(lo * scale)
        cp.add_linear_constraint(total(terms), least, int(hi * scale))
    for result, left, right in model.products:
        cp.add_multiplication_equality(variables[result], [variables[left], variables[right]])
    for terms, size in model.absolutes:
        cp.add_abs_equality(size, total(terms))
    if model.objective:
        cp.maximize(total(model.objective))
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1

    start = perf_counter()
    status = solver.solve(cp)
    seconds = perf_counter() - start
    if status == cp_model.INFEASIBLE:
        return None, seconds
    if status != cp_model.OPTIMAL:
        sys.exit(f"CP-SAT ended with {solver.status_name(status)}")
    return [solver.value(var) / scale for var in variables], seconds


def main(peer: str, problem: str, formulation: str, path: str) -> None:
    solve = {"highs": highs, "cp-sat": cp_sat}[peer]
    numbers = map(int, Path(path).read_text().split())
    spent = 0.0
    for number in range(1, next(numbers) + 1):
        model = MODELS[problem, formulation](numbers)
        values, seconds = solve(model)
        spent += seconds
        print(f"Case #{number}:", "IMPOSSIBLE" if values is None else model.answer(values))
    print(spent, file=sys.stderr)


if __name__ == "__main__":
    main(*sys.argv[1:])
