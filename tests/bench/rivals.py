"""The FlatZinc solvers that are installed, and each one's FlatZinc for a MiniZinc model."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from hashlib import sha256
from pathlib import Path
from shutil import which

from measure import execute
from session import Bench

HERE = Path(__file__).parent
COMPILING_LIMIT = 600


@dataclass
class Rival:
    # The names that its program has had.
    programs: Sequence[str]
    # The names of its library's folder, in the share/minizinc that is installed with it.
    libraries: Sequence[str]
    # They ask for one thread, and for the solver's own search to take turns with the model's.
    flags: Sequence[str]
    # It asks for each better solution, so that one is known when the time is up.
    each_better: str = "-a"
    suffix: str = ".fzn"


RIVALS = {
    "Chuffed": Rival(["fzn-chuffed"], ["chuffed"], ["-f"]),
    "huub": Rival(["fzn-huub", "huub"], ["huub"], ["-f"], "-i", ".fzn.json"),
    "CP-SAT": Rival(["fzn-cp-sat", "fz"], ["cp-sat", "ortools"], ["-f", "-p", "1"]),
    "Gecode": Rival(["fzn-gecode"], ["gecode"], []),
}


@dataclass
class Solver:
    name: str
    command: list[object]
    # Each is tried until one compiles the model. Nothing stands for the standard library alone.
    libraries: list[Path | None]
    each_better: str
    suffix: str


def register(bench: Bench) -> Path:
    """Registers jamsat with the results' folder as the home, and returns its library."""
    home = bench.folder.resolve()
    execute(["env", f"HOME={home}", bench.binary, "flatzinc", "--register"], 10)
    return home / ".minizinc/solvers/jamsat"


def jamsat(bench: Bench) -> Solver:
    return Solver("jamsat", [bench.binary, "flatzinc"], [register(bench)], "-i", ".fzn")


def installed(name: str) -> Solver | None:
    rival = RIVALS[name]
    if not (program := next(filter(None, map(which, rival.programs)), None)):
        return None
    homes = Path(program).resolve().parent.parent / "share/minizinc", HERE
    folders = (home / library for home in homes for library in rival.libraries)
    libraries: list[Path | None] = [folder for folder in folders if folder.is_dir()]
    if name == "Gecode":
        # Debian's library for it clashes with globals.mzn.
        libraries.append(None)
    return Solver(name, [program, *rival.flags], libraries, rival.each_better, rival.suffix)


def compilers() -> Iterator[Path]:
    """Every minizinc on the PATH: no one version takes every model and every solver's library."""
    found = (which("minizinc", path=folder) for folder in os.get_exec_path())
    yield from dict.fromkeys(Path(program).resolve() for program in found if program)


def compiled(bench: Bench, solver: Solver, name: str, sources: Sequence[Path]) -> Path | None:
    """The file is kept for later runs, under a name that changes with all it is made from."""
    library_files = (sorted(library.glob("*.mzn")) for library in solver.libraries if library)
    made_from = [*sources, *(file for files in library_files for file in files)]
    digest = sha256(b"".join(file.read_bytes() for file in made_from)).hexdigest()[:8]
    folder = bench.folder / "flatzinc" / solver.name
    path = folder / f"{name}-{digest}{solver.suffix}"
    if path.exists():
        return path
    folder.mkdir(parents=True, exist_ok=True)
    draft, configuration = folder / f"{name}.draft", folder / f"{name}.msc"
    is_json = solver.suffix.endswith(".json")
    flags = ["-c", "--no-output-ozn", "--output-mode", "dzn", "--fzn", draft]
    flags += ["--fzn-format", "json"] if is_json else []
    errors = []
    for library in solver.libraries:
        about = {"id": "bench", "name": solver.name, "version": "1", "executable": "true"}
        mznlib = str(library.resolve()) if library else ""
        configuration.write_text(json.dumps({**about, "mznlib": mznlib}))
        for compiler in compilers():
            command = [compiler, "--solver", configuration, *flags, *sources]
            if (done := execute(command, COMPILING_LIMIT)).status == 0:
                # In a process of its own, since a child's peak memory starts from its parent's.
                subprocess.run([sys.executable, "-B", HERE / "objective.py", draft], check=True)
                return draft.rename(path)
            errors.append(done.err[-300:])
    print(f"{name} does not compile for {solver.name}:", *errors, sep="\n", file=sys.stderr)
    return None
