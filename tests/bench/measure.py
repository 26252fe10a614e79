"""Timing one process, and telling a difference from a tie."""

import os
import re
import signal
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from tempfile import TemporaryFile
from threading import Event, Thread
from time import perf_counter

# Medians this close, as a ratio or in seconds, are within what one machine varies by.
TIE_RATIO = 1.25
TIE_SECONDS = 0.02


@dataclass
class Process:
    seconds: float
    # The peak of the largest process, itself or a child.
    megabytes: float
    # Nothing if it was stopped at the limit.
    status: int | None
    out: str
    err: str


def peak_megabytes(pid: int) -> float:
    """Of a running process or any below it, where Linux tells; otherwise zero."""
    try:
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except OSError:
        return 0
    own = int(peak[1]) * 1024 / 1e6 if peak else 0
    return max([own, *(peak_megabytes(int(child)) for child in children)])


def execute(command: Sequence[object], limit: float) -> Process:
    """Interrupts the command after `limit` seconds, and kills it if that does not end it."""
    with TemporaryFile("w+") as out, TemporaryFile("w+") as err:
        start, ended = perf_counter(), Event()
        words = [str(word) for word in command]
        child = subprocess.Popen(words, stdin=subprocess.DEVNULL, stdout=out, stderr=err)

        # An interrupted command need not wait for its children, so they are measured first.
        peaks: list[float] = []

        def watch() -> None:
            for patience, stop in (limit, signal.SIGINT), (2, signal.SIGKILL):
                if not ended.wait(patience):
                    peaks.append(peak_megabytes(child.pid))
                    os.kill(child.pid, stop)

        Thread(target=watch, daemon=True).start()
        _, status, usage = os.wait4(child.pid, 0)
        ended.set()
        seconds = perf_counter() - start
        child.returncode = os.waitstatus_to_exitcode(status)
        peaks.append(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)
        out.seek(0)
        err.seek(0)
        in_time = child.returncode if seconds < limit else None
        return Process(seconds, max(peaks), in_time, out.read(), err.read())


@dataclass
class Run:
    seconds: float
    # What a table shows in place of the time, if the run did not finish.
    shortfall: str | None = None
    megabytes: float | None = None
    # The optimum of a single model, or that it has a solution or none.
    answer: str | None = None
    # What `--stats` printed.
    stats: str = ""
    # The objective of its best solution, proved or not, or that it has a solution.
    reached: str | None = None


@dataclass
class Timing:
    runs: list[Run] = field(default_factory=list)

    @property
    def finished(self) -> bool:
        return all(run.shortfall is None for run in self.runs)

    @property
    def times(self) -> list[float]:
        return [run.seconds for run in self.runs]

    @property
    def seconds(self) -> float:
        return median(self.times)

    @property
    def megabytes(self) -> float:
        return max(run.megabytes or 0 for run in self.runs)

    def ties(self, other: "Timing") -> bool:
        """Two that finished tie if their medians are close, or their runs overlap."""
        if not (self.finished and other.finished):
            return self.finished == other.finished
        fast, slow = sorted((self, other), key=lambda timing: timing.seconds)
        close = slow.seconds <= max(fast.seconds * TIE_RATIO, fast.seconds + TIE_SECONDS)
        return close or min(slow.times) <= max(fast.times)

    def __str__(self) -> str:
        return self.runs[-1].shortfall or seconds(self.seconds)


def fastest(timings: Sequence[Timing]) -> Timing | None:
    finished = (timing for timing in timings if timing.finished)
    return min(finished, key=lambda timing: timing.seconds, default=None)


def winner(sides: dict[str, Sequence[Timing]]) -> str:
    """The side with the fastest timing, or `tie`, or `neither` if none finished."""
    best = {name: timing for name, timings in sides.items() if (timing := fastest(timings))}
    if not best:
        return "neither"
    first, *others = sorted(best, key=lambda name: best[name].seconds)
    return "tie" if any(best[first].ties(best[other]) for other in others) else first


def seconds(value: float) -> str:
    return f"{value:.{3 if value < 0.1 else 2 if value < 10 else 0}f}"


def times(factor: float) -> str:
    return f"{factor:.{2 if factor < 1 else 1 if factor < 10 else 0}f}×"
