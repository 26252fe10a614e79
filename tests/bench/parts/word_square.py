"""Indexing a long array by a few variables: word squares from 10,000 words."""

import string
from random import Random

import rivals
from session import Bench

from .challenge import on_flatzinc
from .generated import agreed

WORDS = 10_000
SIDES = [4, 5]
MODEL = """
int: side; int: words; array[1..words, 1..side] of 1..26: letter;
array[1..side] of var 1..words: row;
constraint forall(i, j in 1..side where i < j)(letter[row[i], j] = letter[row[j], i]);
"""


def data(side: int, dice: Random) -> str:
    """Random words, with one square hidden among them."""

    def letter() -> int:
        return dice.randint(1, len(string.ascii_lowercase))

    lower_half = [[letter() for _ in range(row + 1)] for row in range(side)]
    words = [[lower_half[max(i, j)][min(i, j)] for j in range(side)] for i in range(side)]
    words += [[letter() for _ in range(side)] for _ in range(WORDS - side)]
    dice.shuffle(words)
    letters = [letter for word in words for letter in word]
    return f"side = {side}; words = {WORDS}; letter = array2d(1..words, 1..side, {letters});\n"


def report(bench: Bench) -> None:
    if not any(rivals.compilers()):
        bench.say("\nWord squares are skipped: the minizinc program is not installed.")
        return
    solvers = [rivals.jamsat(bench), *filter(None, map(rivals.installed, bench.rivals))]

    def row(side: int) -> list[object]:
        name = f"word-square-{side}"
        model = bench.folder / f"{name}.mzn"
        model.write_text(MODEL + data(side, Random(bench.seed)))
        files = [rivals.compiled(bench, solver, name, [model]) for solver in solvers]
        sides = (on_flatzinc(bench, *it, name) for it in zip(solvers, files, strict=True))
        timings = bench.race(*sides, repeats=1)
        return [f"{side} × {side}", agreed(bench, name, timings), *timings]

    bench.table(
        f"Word squares from {WORDS:,} random words: seconds in one run of {bench.limit:g} s",
        ["square", "answer", *(solver.name for solver in solvers)],
        bench.each(row, [side for side in SIDES if bench.wants(f"word-square-{side}")]),
    )
