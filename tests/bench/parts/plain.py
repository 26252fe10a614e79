"""Can a plain model answer the contest, and what settles its cases?"""

from contenders import PORTFOLIO, settled_by, solve
from session import Bench, Contender, Json
from source_lines import model_lines, reference_lines


def plain_models(bench: Bench) -> list[tuple[str, Json]]:
    listed = ((row["problem"], model) for row in bench.problems() for model in row["models"])
    return [(problem, model) for problem, model in listed if model["plain"]]


def on_z3(listed: Json) -> str:
    """The arithmetic back end for a model or a problem, as `list` describes it."""
    return "lra" if "lra" in listed["backends"] else "lia"


def on_large_set(bench: Bench, problem: str, model: Json, limit: float, *flags: str) -> Contender:
    return solve(bench, problem, bench.large(problem), limit, f"--model={model['name']}", *flags)


def report(bench: Bench) -> None:
    def row(subject: tuple[str, Json]) -> list[object]:
        problem, model = subject
        [timing] = bench.race(on_large_set(bench, problem, model, bench.limit, PORTFOLIO))
        lines = model_lines(problem, model["name"]), reference_lines(problem)
        name, memory = f"`{model['name']}`", f"{timing.megabytes:.0f}"
        return [problem, name, timing, settled_by(timing), memory, *lines]

    bench.table(
        f"Every plain model on the portfolio: seconds, or the cases right in {bench.limit:g} s",
        ["problem", "model", "time", "cases settled by", "MB", "model lines", "reference lines"],
        bench.each(row, plain_models(bench)),
    )
