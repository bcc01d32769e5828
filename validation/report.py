"""Prints figures against their bounds, and saves plots."""

from argparse import ArgumentParser
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import TypeVar

import matplotlib
from matplotlib.figure import Figure

from validation.runs import OUTPUT, Results

Study = TypeVar("Study")

MODEL = "#0072b2"
SECOND = "#d55e00"
THIRD = "#009e73"
TRUTH = "black"
GROUND = "#cdbfa8"

matplotlib.rcParams.update(
    {
        "font.size": 9,
        "axes.titlesize": 9,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "legend.frameon": False,
        "lines.linewidth": 1.2,
        "figure.constrained_layout.use": True,
    }
)


class Report:
    def __init__(self, figures: Path) -> None:
        self.figures = figures
        self.misses = 0

    def check(self, met: bool, text: str) -> None:
        self.misses += not met
        print(f"{'ok  ' if met else 'MISS'}  {text}", flush=True)

    def at_most(self, what: str, value: float, bound: float) -> None:
        self.check(value <= bound, f"{what}: {value:.3g} (at most {bound:g})")

    def between(self, what: str, value: float, least: float, most: float) -> None:
        self.check(least <= value <= most, f"{what}: {value:.4g} (from {least:g} to {most:g})")

    def balanced(self, results: Results) -> None:
        self.at_most("relative error of the volume", results.summary["volume"]["relative_error"], 1e-10)

    def table(self, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        """In Markdown, as the docs hold it."""
        print()
        for row in [header, ["---"] * len(header), *rows]:
            print("| " + " | ".join(map(str, row)) + " |")
        print(flush=True)

    def save(self, figure: Figure, name: str) -> None:
        self.figures.mkdir(parents=True, exist_ok=True)
        figure.savefig(self.figures / f"{name}.png", dpi=110, metadata={"Software": None})


def parser_for(module: str, names: Iterable[str]) -> ArgumentParser:
    parser = ArgumentParser(prog=f"python -m {module}")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(names)} (default: all)")
    parser.add_argument("--figures", type=Path, default=OUTPUT / "figures", help="where the plots go")
    return parser


def chosen(parser: ArgumentParser, names: Sequence[str], studies: Mapping[str, Study]) -> Iterator[Study]:
    """The named studies, or all, each after its heading."""
    if unknown := [name for name in names if name not in studies]:
        parser.error(f"there is no {unknown[0]}; choose from {', '.join(studies)}")
    for name in names or studies:
        print(f"\n## {name}", flush=True)
        yield studies[name]
