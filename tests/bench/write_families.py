"""Writes the families' models as FlatZinc: `write_families.py FOLDER [--seed N] [NAME...]`."""

from argparse import ArgumentParser
from pathlib import Path

import families
from flatzinc import Writer


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("names", nargs="*", help="by default, all")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_intermixed_args()
    if unknown := set(args.names) - families.INSTANCES.keys():
        parser.error(f"no instance {min(unknown)}; there are {', '.join(families.INSTANCES)}")
    args.folder.mkdir(parents=True, exist_ok=True)
    for name in args.names or families.INSTANCES:
        (args.folder / f"{name}.fzn").write_text(Writer(families.build(name, args.seed)).text())


if __name__ == "__main__":
    main()
