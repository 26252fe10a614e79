"""The sections of bench.sh, which builds the binaries and starts this."""

from argparse import ArgumentParser
from collections.abc import Iterator

import against_peers
import encoding_race
from corners import CORNERS
from measure import SCRATCH, Cost, Jamsat, large, seconds, table

# Cases in a base input, where ten times its ships, dancers or cells can be asked for.
SCALED = {"triangle-areas": 1000, "dancing": 100, "star-wars": 10, "mine-layer": 50}


def judge(builds: list[Jamsat]) -> None:
    def rows() -> Iterator[list[str]]:
        for problem, default in builds[0].defaults.items():
            costs = [jamsat.solve(problem, large(problem)) for jamsat in builds]
            reference = builds[0].solve(problem, large(problem), "--backend", "reference")
            times = (seconds(cost.seconds) for cost in [*costs, reference])
            name = "`{model}` {backend} {strategy}".format(**default)
            yield [problem, name, *times, f"{max(cost.megabytes for cost in costs):.0f}"]

    heads = ["problem", "default", *(jamsat.z3 for jamsat in builds), "reference", "peak MB"]
    table("Seconds for every large set, all judged right (goal: 5)", heads, rows())


def scaling(builds: list[Jamsat]) -> None:
    def cost(jamsat: Jamsat, problem: str, cases: int, scale: int) -> Cost:
        path = SCRATCH / "generated.in"
        jamsat.run("gen", problem, "--size=large", "--cases", cases, "--scale", scale, "-o", path)
        return jamsat.solve(problem, path, runs=5)

    def rows() -> Iterator[list[str]]:
        for problem, cases in SCALED.items():
            for jamsat in builds:
                sizes = [(cases, 1), (10 * cases, 1), (cases, 10)]
                base, *larger = (cost(jamsat, problem, *size) for size in sizes)
                growth = (
                    f"{more.seconds / base.seconds:.1f}×, {more.megabytes / base.megabytes:.1f}×"
                    for more in larger
                )
                yield [problem, jamsat.z3, seconds(base.seconds), *growth]

    heads = ["problem", "solver", "base seconds", "10× the cases", "10× the size of a case"]
    table("Growth in time and in memory (goal: about 15× at most)", heads, rows())


def corners(builds: list[Jamsat]) -> None:
    def rows() -> Iterator[list[object]]:
        for problem, about, make in CORNERS:
            cases, path = make(), SCRATCH / f"corners-{problem}.in"
            path.write_text("\n".join([str(len(cases)), *cases, ""]))
            times = (seconds(jamsat.solve(problem, path).seconds) for jamsat in builds)
            yield [problem, about, len(cases), *times]

    heads = ["problem", "corner", "cases", *(jamsat.z3 for jamsat in builds)]
    table("Seconds at the corners of the limits", heads, rows())


SECTIONS = {
    "peers": against_peers.report,
    "judge": judge,
    "encodings": encoding_race.report,
    "scaling": scaling,
    "corners": corners,
}


def main() -> None:
    parser = ArgumentParser(prog="bench.sh")
    parser.add_argument("--binary", action="append", required=True)
    parser.add_argument("sections", nargs="*")
    args = parser.parse_args()
    if unknown := set(args.sections) - SECTIONS.keys():
        parser.error(f"no section {unknown.pop()}; the sections are {', '.join(SECTIONS)}")
    SCRATCH.mkdir(parents=True, exist_ok=True)
    builds = [Jamsat(binary) for binary in args.binary]
    for name in args.sections or SECTIONS:
        SECTIONS[name](builds)


if __name__ == "__main__":
    main()
