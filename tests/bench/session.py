"""One run of the benchmark: its settings, its measurements and its tables."""

import json
import re
import subprocess
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from measure import Run, Timing

Item = TypeVar("Item")
Json = dict[str, Any]


@dataclass
class Contender:
    # It names the measurement in the results, and parts that ask for the same one share it.
    name: str
    run: Callable[[], Run]


@dataclass
class Bench:
    binary: Path
    data: Path
    folder: Path
    limit: float
    repeats: int
    jobs: int
    seed: int
    only: str
    rivals: list[str]
    timings: dict[str, Timing] = field(default_factory=dict)
    tables: list[Json] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    markdown: str = ""

    def jamsat(self, *args: object) -> str:
        """The output of a command that is not timed, and must succeed."""
        command = [str(word) for word in (self.binary, *args)]
        return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout

    def problems(self) -> list[Json]:
        """What `list` says of the problems that `--only` leaves."""
        rows = map(json.loads, self.jamsat("list", "--json").splitlines())
        return [row for row in rows if self.wants(row["problem"])]

    def wants(self, name: str) -> bool:
        return re.search(self.only, name) is not None

    def large(self, problem: str) -> Path:
        return self.data / problem / "large.in"

    def race(self, *contenders: Contender, repeats: int | None = None) -> list[Timing]:
        """The sides take turns, so that a change in the machine's speed falls on all. One that
        does not finish is not run again."""
        timings = [self.timings.setdefault(contender.name, Timing()) for contender in contenders]
        for turn in range(repeats or self.repeats):
            for contender, timing in zip(contenders, timings, strict=True):
                if timing.finished and len(timing.runs) <= turn:
                    timing.runs.append(contender.run())
        return timings

    def fault(self, text: str) -> None:
        """A wrong answer or a crash. The benchmark goes on, and fails at its end."""
        self.faults.append(text)
        print(f"FAULT: {text}", file=sys.stderr)

    def each(self, work: Callable[[Item], Any], items: Iterable[Item]) -> Iterable[Any]:
        """The results in order, with `--jobs` items being measured at once."""
        pool = ThreadPoolExecutor(self.jobs)
        try:
            yield from pool.map(work, items)
        finally:
            pool.shutdown(cancel_futures=True)

    def table(self, title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
        """Prints Markdown, each row as soon as it is measured."""
        cells: list[list[str]] = []
        self.tables.append({"title": title, "heads": heads, "rows": cells})
        self.say(f"\n## {title}\n\n| {' | '.join(heads)} |\n|{'---|' * len(heads)}")
        for row in rows:
            cells.append([str(cell) for cell in row])
            self.say(f"| {' | '.join(cells[-1])} |")

    def say(self, text: str) -> None:
        self.markdown += text + "\n"
        print(text, flush=True)

    def save(self, about: Json) -> None:
        runs = {name: [asdict(run) for run in timing.runs] for name, timing in self.timings.items()}
        results = {**about, "faults": self.faults, "tables": self.tables, "runs": runs}
        (self.folder / "results.json").write_text(json.dumps(results, indent=1) + "\n")
        (self.folder / "results.md").write_text(self.markdown)
