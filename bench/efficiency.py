"""Error against CPU time."""

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.figure import Figure

from bench.peer import Peer, Timing
from validation import smooth
from validation.report import MODEL, THIRD, TRUTH, Report
from validation.runs import Results, run

GRIDS = (50, 100, 200, 400)


def thacker_error(results: Results) -> float:
    depth = results["depth"]
    return float(16 * np.abs(depth[-1] - depth[0]).mean())


CASES: Mapping[str, tuple[str, Callable[[Results], float]]] = {
    "smooth": ("validation/smooth.toml", smooth.error_of),
    "thacker-planar": ("examples/thacker-planar.toml", thacker_error),
}


def timing_of(case: str, scheme: str, cells: int) -> Timing:
    path, error_of = CASES[case]
    settings = {
        "grid.cells": [cells, cells],
        "numerics.scheme": scheme,
        "output.times": [],
        "output.precision": "double",
    }
    results = run(path, "bench", settings, threads=1)
    return Timing(results.summary["solver_seconds"], results.summary["steps"], error_of(results))


def seconds_to_reach(error: float, timings: list[Timing]) -> float:
    """Between the grids that were run, on logarithmic scales."""
    return float(
        np.exp(
            np.interp(
                -np.log(error), -np.log([t.error for t in timings]), np.log([t.seconds for t in timings])
            )
        )
    )


def efficiency(report: Report, peer: Peer | None) -> None:
    figure = Figure(figsize=(9, 3.2))
    rows = []
    for case, axes in zip(CASES, figure.subplots(1, 2), strict=True):
        curves = {
            scheme: [timing_of(case, scheme, cells) for cells in GRIDS] for scheme in ("hybrid", "muscl")
        }
        if peer:
            curves[peer.name] = [peer.run(case, cells) for cells in GRIDS]
            goal = curves[peer.name][-1]
            ours = seconds_to_reach(goal.error, curves["hybrid"])
            rows.append(
                [
                    case,
                    f"{goal.error:.2e}",
                    f"{goal.seconds:.1f}",
                    f"{ours:.2f}",
                    f"{goal.seconds / ours:.0f}",
                ]
            )
        for (name, timings), colour in zip(curves.items(), (MODEL, THIRD, TRUTH), strict=False):
            axes.loglog(
                [t.seconds for t in timings],
                [t.error for t in timings],
                "o-",
                color=colour,
                markersize=4,
                label=name,
            )
        axes.set(
            title=f"{case}, {GRIDS[0]}² to {GRIDS[-1]}² cells",
            xlabel="seconds on one core",
            ylabel="L1 error of the depth",
        )
    figure.axes[0].legend()
    report.save(figure, "efficiency")
    if peer:
        report.table(
            ["Case", f"{peer.name}'s error at {GRIDS[-1]}²", "Its seconds", "Ours to match it", "Ratio"], rows
        )
