"""Running jamsat, checking what it says, and printing tables."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import Any

SCRATCH = Path("target/bench")
Json = dict[str, Any]


def large(problem: str) -> Path:
    return Path(os.environ["CODEJAM_DATA"], problem, "large.in")


@dataclass
class Cost:
    seconds: float
    megabytes: float


class Jamsat:
    def __init__(self, binary: str) -> None:
        self.binary = binary
        self.z3 = re.findall(r"Z3 [\d.]+", self.run("--version"))[0]
        self.defaults = {row["problem"]: row["default"] for row in self.json("list")}

    def run(self, *args: object, stdin: str = "") -> str:
        """Any failure, a wrong answer among them, ends the benchmark."""
        command = [self.binary, *map(str, args)]
        done = subprocess.run(command, input=stdin, capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(f"{' '.join(command)} exited {done.returncode}:\n{done.stdout}{done.stderr}")
        return done.stdout

    def json(self, *args: object) -> list[Json]:
        return [json.loads(line) for line in self.run(*args, "--json").splitlines()]

    def check(self, problem: str, path: Path, output: str) -> None:
        """Judges by Google's answers where there are any, and else by the reference."""
        key = path.with_suffix(".ans")
        judge = ("--answer", key) if key.exists() else ("--backend", "reference")
        self.run("check", problem, path, "-", *judge, stdin=output)

    def solve(self, problem: str, path: Path, *flags: str, runs: int = 3) -> Cost:
        """The whole process on one core: its median time, and its largest process's peak memory."""
        output = SCRATCH / "output"
        costs, outputs = [], set()
        for _ in range(runs):
            with output.open("w") as file:
                start = perf_counter()
                child = subprocess.Popen(
                    [self.binary, "solve", problem, path, "-j", "1", *flags], stdout=file
                )
                _, child.returncode, usage = os.wait4(child.pid, 0)
                seconds = perf_counter() - start
            if child.returncode != 0:
                sys.exit(f"jamsat failed on {path}")
            unit = 1 if sys.platform == "darwin" else 1024
            costs.append(Cost(seconds, usage.ru_maxrss * unit / 1e6))
            outputs.add(output.read_text())
        for text in outputs:
            self.check(problem, path, text)
        return Cost(median(cost.seconds for cost in costs), max(cost.megabytes for cost in costs))


def seconds(value: float | None) -> str:
    return "–" if value is None else f"{value:.{3 if value < 0.1 else 2 if value < 10 else 0}f}"


def table(title: str, heads: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Prints Markdown, each row as soon as it is measured."""
    print(f"\n## {title}\n\n| {' | '.join(heads)} |\n|{'---|' * len(heads)}", flush=True)
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)
