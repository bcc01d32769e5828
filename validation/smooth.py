"""Smooth flow against a spectral solution."""

import numpy as np

from validation.report import Report
from validation.runs import Results, data, run

GRIDS = (50, 100, 200, 400)
BOUNDS = {100: 7e-4, 400: 4e-5}


def solve(cells: int, scheme: str = "hybrid", threads: int = 0) -> Results:
    settings = {"grid.cells": [cells, cells], "numerics.scheme": scheme}
    return run("validation/smooth.toml", "smooth", settings, threads)


def error_of(results: Results) -> float:
    """The mean absolute error of the depth."""
    depth = results["depth"][-1]
    cells = len(depth)
    reference = np.fromfile(data("smooth/depth_400.f64"), "<f8").reshape(cells, 400 // cells, cells, -1)
    return float(np.abs(depth - reference.mean(axis=(1, 3))).mean())


def validate(report: Report) -> None:
    rows = []
    for scheme in ("hybrid", "fveg", "muscl"):
        errors = []
        for cells in GRIDS:
            results = solve(cells, scheme)
            errors.append(error_of(results))
            if scheme == "hybrid" and cells in BOUNDS:
                report.at_most(f"L1 error at {cells} cells", errors[-1], BOUNDS[cells])
                report.at_most("share of edges not carried by FVEG", 1 - results.summary["fveg_share"], 0.01)
        rows.append([f"`{scheme}`", *(f"{error:.2e}" for error in errors)])
    report.table(["Cells a side", *map(str, GRIDS)], rows)
