"""A named solver deciding the cases: the paper's four on each back end, and every model on each."""

from collections.abc import Iterator

from contenders import PORTFOLIO, peer_on_contest, settled_by_solver, solve
from measure import Timing, fastest, seconds, times, winner
from session import Bench, Json
from solvers import PEERS

from .plain import on_large_set, on_z3, plain_models

PAPER = ["triangle-areas", "dancing", "star-wars", "mine-layer"]
# `lia` stands for `lra` too, in a model with reals.
NAMED = ["lia", "bv", "cnf"]
SAT_SOLVERS = ["varisat", "cadical"]


def with_count(timing: Timing) -> str:
    settled, cases = settled_by_solver(timing)
    return f"{timing} ({settled} of {cases})" if timing.finished else str(timing)


def the_papers_four(bench: Bench) -> None:
    results: list[tuple[Timing, Timing, Timing | None]] = []

    def row(listed: Json) -> list[object]:
        problem = listed["problem"]
        backends = [on_z3(listed) if backend == "lia" else backend for backend in NAMED]
        has_reals = "lra" in backends
        path, limit = bench.large(problem), bench.limit
        default, portfolio, *theirs = bench.race(
            solve(bench, problem, path, limit),
            solve(bench, problem, path, limit, PORTFOLIO),
            *(peer_on_contest(bench, peer, problem, "paper") for peer in PEERS),
        )
        fitting = backends[:1] if has_reals else backends
        named = bench.race(*(solve(bench, problem, path, limit, f"--backend={b}") for b in fitting))
        results.append((default, portfolio, best := fastest(theirs)))
        cells = [*map(with_count, [default, *named]), *["n/a"] * (len(NAMED) - len(named))]
        ratio = times(default.seconds / best.seconds) if best and default.finished else "–"
        return [problem, *cells, portfolio, *theirs, ratio]

    def totals() -> Iterator[list[object]]:
        for side, timings in zip(
            ("no flag", "`auto`", "the best peer"), zip(*results, strict=True), strict=True
        ):
            finished = [timing.seconds for timing in timings if timing and timing.finished]
            yield [side, f"{len(finished)} of {len(timings)}", seconds(sum(finished))]

    if not (listed := [row for row in bench.problems() if row["problem"] in PAPER]):
        return
    bench.table(
        "The paper's four: seconds (cases that the solver settled), or the cases right in "
        f"{bench.limit:g} s",
        [
            "problem",
            "no flag",
            "`lia` or `lra`",
            "`bv`",
            "`cnf`",
            "`auto`",
            *PEERS,
            "no flag ÷ best peer",
        ],
        bench.each(row, listed),
    )
    bench.table("The paper's four together", ["", "finished", "seconds for those"], totals())


def every_plain_model(bench: Bench) -> None:
    decided = set[str]()

    def row(subject: tuple[str, Json]) -> list[object]:
        problem, model = subject
        solvers = ["z3", *(SAT_SOLVERS if "cnf" in model["backends"] else [])]
        z3, *sat = bench.race(
            *(on_large_set(bench, problem, model, bench.limit, f"--solver={s}") for s in solvers)
        )
        settled, cases = settled_by_solver(z3)
        if z3.finished and 2 * settled >= cases:
            decided.add(problem)
        cells = [with_count(timing) for timing in sat] or ["n/a"] * len(SAT_SOLVERS)
        best = winner({"SMT": [z3], "SAT": sat}) if sat else "only SMT fits"
        return [problem, f"`{model['name']}`", with_count(z3), *cells, best]

    models = plain_models(bench)
    bench.table(
        "Every plain model on a named solver: seconds (cases that it settled), or the cases "
        f"right in {bench.limit:g} s",
        ["problem", "model", "Z3", "varisat", "CaDiCaL", "winner"],
        bench.each(row, models),
    )
    problems = len({problem for problem, _ in models})
    bench.say(f"\n{len(decided)} of {problems} problems finish with Z3 settling half their cases.")


def report(bench: Bench) -> None:
    the_papers_four(bench)
    every_plain_model(bench)
