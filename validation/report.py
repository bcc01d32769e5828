"""Prints figures against their bounds, and saves plots."""

from collections.abc import Sequence
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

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

    def at_most(self, what: str, value: float, bound: float) -> None:
        met = value <= bound
        self.misses += not met
        print(f"{'ok  ' if met else 'MISS'}  {what}: {value:.3g} (at most {bound:g})", flush=True)

    def table(self, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
        """In Markdown, as the docs hold it."""
        print()
        for row in [header, ["---"] * len(header), *rows]:
            print("| " + " | ".join(map(str, row)) + " |")
        print(flush=True)

    def save(self, figure: Figure, name: str) -> None:
        self.figures.mkdir(parents=True, exist_ok=True)
        figure.savefig(self.figures / f"{name}.png", dpi=110, metadata={"Software": None})
