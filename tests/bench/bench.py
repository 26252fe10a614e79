"""The command line of bench.sh, which builds jamsat and starts this."""

import os
import platform
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

from parts import (
    challenge,
    corners,
    defaults,
    encodings,
    generated,
    growth,
    minizinc,
    one_file,
    passes,
    peers,
    plain,
    solver,
    word_square,
)
from rivals import RIVALS
from session import Bench

PARTS = {
    "families": generated,
    "peers": peers,
    "solver": solver,
    "plain": plain,
    "defaults": defaults,
    "encodings": encodings,
    "passes": passes,
    "growth": growth,
    "corners": corners,
    "minizinc": minizinc,
    "one-file": one_file,
    "challenge": challenge,
    "word-square": word_square,
}
NEED_NO_DATA = {"families", "growth", "corners", "minizinc", "challenge", "word-square"}


def positive(kind: Callable[[str], float]) -> Callable[[str], float]:
    def number(text: str) -> float:
        if not 0 < kind(text) < 1e6:
            raise ArgumentTypeError("expected a number above 0")
        return kind(text)

    return number


def rival_names(text: str) -> list[str]:
    known = {name.lower(): name for name in RIVALS}
    asked = [] if text == "none" else text.lower().split(",")
    if unknown := set(asked) - known.keys():
        raise ArgumentTypeError(f"no rival {min(unknown)}; there are {', '.join(known)} and none")
    return [known[name] for name in dict.fromkeys(asked)]


def arguments() -> Namespace:
    listed = "\n".join(f"  {name:<12} {part.__doc__}" for name, part in PARTS.items())
    parser = ArgumentParser(
        prog="bench.sh", epilog=f"parts:\n{listed}", formatter_class=RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("parts", nargs="*", metavar="PART", help="what to measure (default: all)")
    add(
        "--limit",
        type=positive(float),
        default=10.0,
        metavar="SECONDS",
        help="for one run; surveys of many runs take half, and titles say so (default: 10)",
    )
    add(
        "--repeats",
        type=positive(int),
        default=3,
        metavar="N",
        help="runs for a median (default: 3)",
    )
    add(
        "-j",
        "--jobs",
        type=positive(int),
        default=1,
        metavar="N",
        help="rows to measure at once (default: 1)",
    )
    add("--only", default="", metavar="REGEX", help="keep the problems and models that match")
    add(
        "--rivals",
        type=rival_names,
        default=list(RIVALS),
        metavar="NAMES",
        help=f"for challenge and word-square, of {','.join(RIVALS)} (default: all installed)",
    )
    add("--seed", type=int, default=1, help="for everything that is generated (default: 1)")
    add(
        "--out",
        type=Path,
        default=Path("target/bench"),
        metavar="FOLDER",
        help="for results.json, results.md and generated inputs (default: target/bench)",
    )
    add(
        "--binary",
        type=Path,
        default=Path("target/pinned/release/jamsat"),
        metavar="FILE",
        help="the jamsat to measure (default: a fresh build)",
    )
    args = parser.parse_intermixed_args()
    if unknown := set(args.parts) - PARTS.keys():
        parser.error(f"no part {min(unknown)}; the parts are {', '.join(PARTS)}")
    args.parts = args.parts or list(PARTS)
    args.data = Path(os.environ.get("CODEJAM_DATA") or "../shared/codejam")
    if set(args.parts) - NEED_NO_DATA and not (args.data / "mine-layer/large.in").exists():
        parser.error(f"no test sets in {args.data}; set CODEJAM_DATA (see docs/benchmark.md)")
    return args


def main() -> None:
    args = arguments()
    args.out.mkdir(parents=True, exist_ok=True)
    settings = {
        name: getattr(args, name) for name in ("limit", "repeats", "jobs", "seed", "only", "rivals")
    }
    bench = Bench(args.binary.resolve(), args.data, args.out, **settings)
    version = bench.jamsat("--version").strip()
    machine = f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores"
    bench.say(
        f"# {version}\n\nOn {machine}. Times are medians of {args.repeats}, unless a title says."
    )
    try:
        for name in args.parts:
            start = perf_counter()
            PARTS[name].report(bench)
            print(f"({name} took {perf_counter() - start:.0f} s)", file=sys.stderr)
    finally:
        bench.save({"jamsat": version, "machine": machine, **settings})
    if bench.faults:
        sys.exit("\n".join(["The benchmark found faults:", *bench.faults]))


if __name__ == "__main__":
    main()
