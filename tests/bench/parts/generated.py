"""Who finishes the families' plain models, and whether their optima agree."""

import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from contenders import HERE, flatzinc, peer_on_family
from families import INSTANCES
from measure import Timing
from session import Bench
from solvers import PEERS

SIDES = ["jamsat", *PEERS]


def written(bench: Bench) -> dict[str, Path]:
    """Another process builds the models, since a child's peak memory starts from its parent's."""
    folder, names = bench.folder / "families", list(filter(bench.wants, INSTANCES))
    if names:
        script = [sys.executable, "-B", str(HERE / "write_families.py"), str(folder)]
        subprocess.run([*script, "--seed", str(bench.seed), *names], check=True)
    return {name: folder / f"{name}.fzn" for name in names}


def agreed(bench: Bench, name: str, timings: list[Timing]) -> str:
    answers = {run.answer for timing in timings for run in timing.runs if run.answer}
    if len(answers) > 1:
        bench.fault(f"{name}: the answers differ: {', '.join(sorted(answers))}")
    return " ≠ ".join(sorted(answers)) or "unknown"


def report(bench: Bench) -> None:
    files, limit = written(bench), bench.limit / 2
    results: dict[str, list[Timing]] = {}

    def row(name: str) -> list[object]:
        peers = (peer_on_family(bench, peer, name, limit) for peer in PEERS)
        results[name] = timings = bench.race(flatzinc(bench, files[name], limit), *peers, repeats=1)
        return [name, *timings, agreed(bench, name, timings), f"{timings[0].megabytes:.0f}"]

    def totals() -> Iterator[list[object]]:
        for kind in [*dict.fromkeys(name.split("-")[0] for name in files), ""]:
            rows = [timings for name, timings in results.items() if name.startswith(kind)]
            finished = (sum(row[side].finished for row in rows) for side in range(len(SIDES)))
            yield [kind or "all", len(rows), *finished]

    title = f"Generated plain models: seconds to a proved answer, from one run of up to {limit:g} s"
    bench.table(title, ["model", *SIDES, "answer", "jamsat's MB"], bench.each(row, files))
    bench.table(f"Generated plain models finished in {limit:g} s", ["kind", "of", *SIDES], totals())
