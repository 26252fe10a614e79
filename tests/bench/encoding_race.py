"""SMT against SAT against ASP, on every model, without presolve."""

from collections.abc import Iterator
from shutil import which

from measure import Jamsat, Json, large, seconds, table
from source_lines import model_lines, reference_lines

FAMILIES = {"SMT": ["lia", "lra", "bv"], "SAT": ["cnf"], "ASP": ["asp"]}
HEAT_SECONDS = 8
FINAL_SECONDS = 10
CONTEST_SECONDS = 480


def compare(jamsat: Jamsat, problem: str, budget: int, *flags: str) -> list[Json]:
    return jamsat.json("compare", problem, large(problem), "-j", 1, "--budget", budget, *flags)


def alone(jamsat: Jamsat, row: Json, budget: int) -> Json:
    keys = ["model", "backend", "strategy", "card", "int"]
    flags = [f"--{key}={row[key]}" for key in keys if row[key]]
    return compare(jamsat, row["problem"], budget, *flags)[0]


def leaders(jamsat: Jamsat, problem: str, model: Json) -> dict[str, Json]:
    """A short heat picks each family's best row, which runs again alone if it was cut short."""
    rows = {}
    for family, members in FAMILIES.items():
        backends = ",".join(backend for backend in members if backend in model["backends"])
        flags = f"--model={model['name']}", f"--backend={backends}"
        if backends and family == "ASP" and which("clingo"):
            # The other strategies only start clingo more often.
            rows[family] = compare(jamsat, problem, FINAL_SECONDS, *flags, "--strategy=optimize")[0]
        elif backends and family != "ASP":
            heat = compare(jamsat, problem, HEAT_SECONDS, *flags, "--timeout=0.2")
            row = next((row for row in heat if row["detail"] is None or row["solved"]), heat[0])
            rows[family] = row if row["status"] == "ok" else alone(jamsat, row, FINAL_SECONDS)
    return rows


def best(rows: list[Json]) -> Json | None:
    return min(rows, key=lambda row: (-row["solved"], row["seconds"]), default=None)


def result(row: Json | None) -> str:
    if row is None:
        return "–"
    if row["status"] == "ok":
        return seconds(row["seconds"])
    return f"{row['solved']} of {row['cases']}" + (
        ", refused" if row["status"] == "refused" else ""
    )


def label(row: Json) -> str:
    options = [f"{key}={row[key]}" for key in ("card", "int") if row[key] not in (None, "auto")]
    return " ".join([row["backend"], row["strategy"], *options])


def report(builds: list[Jamsat]) -> None:
    jamsat = builds[0]
    finals: dict[str, dict[str, dict[str, Json]]] = {}

    def by_model() -> Iterator[list[str]]:
        for listed in jamsat.json("list"):
            problem = listed["problem"]
            for model in listed["models"]:
                rows = leaders(jamsat, problem, model)
                finals.setdefault(problem, {})[model["name"]] = rows
                cells = (rows.get(family) for family in FAMILIES)
                shown = (f"{result(row)} ({label(row)})" if row else "–" for row in cells)
                yield [problem, f"`{model['name']}`", *shown]

    def by_problem() -> Iterator[list[object]]:
        for problem, models in finals.items():
            rows = [
                best([m[family] for m in models.values() if family in m]) for family in FAMILIES
            ]
            winner = best([row for row in rows if row])
            assert winner
            lines = model_lines(problem, winner["model"]), reference_lines(problem)
            name = f"`{winner['model']}` {label(winner)}"
            yield [problem, name, result(winner), *map(result, rows), *lines]

    def paper_models() -> Iterator[list[str]]:
        for problem, models in finals.items():
            if row := best(list(models.get("paper", {}).values())):
                row = row if row["status"] == "ok" else alone(jamsat, row, CONTEST_SECONDS)
                yield [problem, label(row), result(row)]

    limit = f"seconds, or cases solved in {FINAL_SECONDS} s, on {jamsat.z3}"
    table(f"Every model: {limit}", ["problem", "model", *FAMILIES], by_model())
    heads = ["problem", "best encoding", "its time", *FAMILIES, "model lines", "reference lines"]
    table(f"Every problem: {limit}", heads, by_problem())
    table(
        "The paper's models (goal: 8 minutes)", ["problem", "encoding", "seconds"], paper_models()
    )
