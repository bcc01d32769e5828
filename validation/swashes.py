"""Exact solutions from SWASHES (Delestre et al., 2013), each on one row of cells."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from validation.report import MODEL, TRUTH, Report
from validation.runs import OUTPUT, Array, run

# SWASHES integrates the MacDonald beds to first order, so they are taken from a much finer grid.
FINE = 102400


@dataclass(frozen=True)
class Problem:
    name: str
    selector: str  # SWASHES's dimension, type, domain and choice
    length: float
    end: float  # long enough for a channel to settle
    level: float | str | None = None  # at the start; dry if None
    discharge: float | None = None  # m²/s, from the west
    inlet_depth: float | None = None
    outlet_depth: float = 0  # 0 lets the water fall freely
    manning: float = 0
    bore: bool = False


PROBLEMS = (
    Problem("bump, subcritical", "1 1 1 1", 25, 400, 2, 4.42, outlet_depth=2),
    Problem("bump, transcritical", "1 1 1 2", 25, 200, 0.66, 1.53, outlet_depth=0.66),
    Problem("bump, with a jump", "1 1 1 3", 25, 600, 0.33, 0.18, outlet_depth=0.33, bore=True),
    Problem("Stoker's dam break", "1 3 1 1", 10, 6, "x < 5 ? 0.005 : 0.001", bore=True),
    Problem("Ritter's dam break", "1 3 1 2", 10, 6, "x < 5 ? 0.005 : 0"),
    Problem("MacDonald, subcritical", "1 2 1 2", 1000, 3000, None, 2, None, 0.748324, 0.033),
    Problem("MacDonald, supercritical", "1 2 1 4", 1000, 1500, None, 2.5, 0.741514, 0, 0.04),
    Problem("MacDonald, transcritical", "1 2 1 6", 1000, 3000, None, 2, None, 0, 0.0218),
    Problem("MacDonald, with a jump", "1 2 1 8", 1000, 3000, None, 2, 0.543791, 1.33475, 0.0218, bore=True),
)


@dataclass(frozen=True)
class Profile:
    x: Array
    depth: Array
    exact: Array

    @property
    def error(self) -> float:
        """L1, over that of the depth."""
        return float(np.abs(self.depth - self.exact).sum() / self.exact.sum())

    @property
    def overshoot(self) -> float:
        """How far the crest behind the bore passes the exact one, as a share of that depth."""
        bore = int(np.abs(np.diff(self.exact)).argmax())
        reach = len(self.exact) // 16  # short of the fan that precedes Stoker's bore
        near = slice(bore - reach, bore + reach + 1)
        return float(self.depth[near].max() / self.exact[near].max() - 1)


def exact_solution(problem: Problem) -> tuple[Array, Array]:
    """Depth and bed on the fine grid."""
    command = [str(Path(sys.executable).parent / "swashes"), *problem.selector.split(), str(FINE)]
    text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
    table = np.loadtxt(text.splitlines(), usecols=(1, 3))
    return table[:, 0], table[:, 1]


def case_text(problem: Problem, width: float, outlet_bed: float) -> str:
    lines = [
        'terrain.bed = "bed.asc"',
        'grid.crs = "local"',
        f"time.end = {problem.end}",
        f"physics.manning = {problem.manning}",
        'output = { times = [], precision = "double" }',
    ]
    if problem.level is not None:
        lines.append(f'initial.level.formula = "{problem.level}"')
    if problem.discharge is not None:
        lines += [
            'boundary.west.type = "discharge"',
            f"boundary.west.discharge = {problem.discharge * width}",
            'boundary.east.type = "level"',
            f"boundary.east.level = {outlet_bed + problem.outlet_depth}",
        ]
    if problem.inlet_depth is not None:
        lines.append(f"boundary.west.depth = {problem.inlet_depth}")
    return "\n".join(lines)


def solve(problem: Problem, grids: tuple[int, ...], folder: Path) -> list[Profile]:
    depth, bed = exact_solution(problem)
    folder.mkdir(parents=True, exist_ok=True)
    profiles = []
    for cells in grids:
        size = problem.length / cells
        header = f"ncols {cells}\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize {size}"
        np.savetxt(folder / "bed.asc", bed.reshape(1, cells, -1).mean(axis=2), header=header, comments="")
        (folder / "channel.toml").write_text(case_text(problem, size, float(bed[-1])))
        results = run(folder / "channel.toml", folder / "results", threads=1)
        profiles.append(Profile(results["x"], results["depth"][-1, 0], depth.reshape(cells, -1).mean(axis=1)))
    return profiles


def order_of(profiles: list[Profile]) -> float:
    """The mean order of convergence over grids that double."""
    return float(np.log2(profiles[0].error / profiles[-1].error) / (len(profiles) - 1))


def validate(report: Report) -> None:
    grids = (50, 100, 200, 400)
    figure = Figure(figsize=(9, 6))
    rows = []
    for problem, axes in zip(PROBLEMS, figure.subplots(3, 3).flat, strict=True):
        profiles = solve(problem, grids, OUTPUT / "swashes")
        report.at_most(
            f"{problem.name}: error at {grids[-1]} cells over that at {grids[0]}",
            profiles[-1].error / profiles[0].error,
            0.25,
        )
        overshoot = max(profile.overshoot for profile in profiles)
        if problem.bore:
            report.at_most(f"{problem.name}: overshoot", overshoot, 0.02)
        rows.append(
            [
                problem.name,
                *(f"{p.error:.1e}" for p in profiles),
                f"{order_of(profiles):.1f}",
                f"{overshoot:.2%}" if problem.bore else "",
            ]
        )
        axes.plot(profiles[-1].x, profiles[-1].exact, color=TRUTH, linewidth=0.8, label="SWASHES")
        axes.plot(
            profiles[1].x, profiles[1].depth, ".", color=MODEL, markersize=3, label=f"Shoal, {grids[1]} cells"
        )
        axes.set_title(problem.name)
    report.table(["Cells", *map(str, grids), "Order", "Overshoot"], rows)
    figure.axes[1].legend(loc="upper right", handlelength=1)
    figure.supxlabel("x (m)", fontsize=9)
    figure.supylabel("depth (m)", fontsize=9)
    report.save(figure, "swashes")
