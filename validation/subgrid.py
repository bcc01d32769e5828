"""Subgrid terrain against exact rivers, against HEC-RAS, and against runs on its own pixels."""

from dataclasses import replace

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure

from validation.plain_rivers import River
from validation.report import MODEL, SECOND, TRUTH, Report
from validation.runs import Array, Results, data, rows_of, run

PLAIN = {"grid.subgrid": "false"}
ANGLES = (0, 7, 20, 30, 41)
RIVERS = (
    River(),
    River(bottom=4, side=1, discharge=6),
    River(bottom=0.01, side=4, slope=0.001, discharge=20),
    River(bottom=40, slope=0.0003, manning=0.025, discharge=150),
    River(bottom=10, slope=0.02, discharge=40),
)
HECRAS_VOLUME = 293_500


def seconds(results: Results) -> float:
    return float(results.summary["wall_seconds"])


def rivers(report: Report) -> None:
    rows = []
    for shape in RIVERS:
        depth = shape.normal_depth(shape.slope)
        name = f"{shape.bottom:.0f} m, 1:{shape.side:g}, {shape.slope:g}, {depth:.2f} m"
        outlet = f"{{ type = 'normal_depth', slope = {shape.slope} }}"
        for size in (10, 20):
            settings = {"grid.cell_size": size, "grid.subgrid": size, "boundary.east": outlet}
            errors = [replace(shape, angle=angle, offset=1.3).error(settings) for angle in ANGLES]
            report.at_most(
                f"{name}, {size} m cells: relative error of the depth", max(map(abs, errors)), 0.03
            )
            rows.append([name, size, *(f"{error:+.1%}" for error in errors)])
    report.table(["Bottom, sides, slope, depth", "Cell (m)", *(f"{angle}°" for angle in ANGLES)], rows)


def muncie_errors(results: Results) -> Array:
    """At the centres of HEC-RAS's wet cells, where Shoal's are wet too."""
    depth, level = results["depth"][-1], results["level"][-1]
    x, y = results["x"], results["y"]
    errors = []
    for row in rows_of(data("muncie/hecras_cells.csv")):
        cell = np.abs(y - float(row["y"])).argmin(), np.abs(x - float(row["x"])).argmin()
        if float(row["final_depth"]) > 0.1 and depth[cell] > 0.01:
            errors.append(level[cell] - float(row["final_level"]))
    return np.array(errors)


def muncie(report: Report) -> None:
    runs = {
        "40 m, subgrid": run("validation/muncie.toml", "muncie", threads=1),
        "40 m, plain": run("validation/muncie.toml", "muncie-40", PLAIN, threads=1),
        "5 m, plain": run("validation/muncie.toml", "muncie-5", {**PLAIN, "grid.cell_size": 5}, threads=1),
    }
    rows = []
    for name, results in runs.items():
        errors, volume = muncie_errors(results), results.summary["volume"]["final"] / HECRAS_VOLUME - 1
        rms = np.sqrt(np.mean(errors**2))
        rows.append(
            [
                name,
                f"{errors.mean():+.2f}",
                f"{rms:.2f}",
                len(errors),
                f"{volume:+.0%}",
                f"{seconds(results):.1f}",
            ]
        )
    report.table(["Cells", "Bias (m)", "RMS (m)", "Points", "Volume", "Seconds"], rows)
    results = runs["40 m, subgrid"]
    errors = muncie_errors(results)
    report.balanced(results)
    report.between("bias (m)", errors.mean(), -0.15, 0.15)
    report.between("points", len(errors), 300, 368)
    report.between("volume against HEC-RAS's", results.summary["volume"]["final"] / HECRAS_VOLUME, 0.9, 1.1)
    report.at_most("time against plain 5 m cells", seconds(results) / seconds(runs["5 m, plain"]), 1 / 50)


def merewether(report: Report) -> None:
    fine = run("validation/merewether.toml", "merewether", threads=1)
    bed, level, deep = fine["bed"], fine.map("max_level"), fine.map("max_depth") > 0.05
    figure = Figure(figsize=(8.4, 3.8))
    panels = figure.subplots(1, 3, sharey=True)
    rows = []
    for size, subgrid in ((4, True), (4, False), (8, True)):
        settings = {"grid.cell_size": size, "grid.subgrid": str(subgrid).lower()}
        results = run("validation/merewether.toml", "merewether-coarse", settings, threads=1)
        if subgrid:
            ours, depth = results.map("fine/max_level"), results.map("fine/max_depth")
        else:
            ours, depth = (
                np.kron(results.map(name), np.ones((size, size)))[: bed.shape[0], : bed.shape[1]]
                for name in ("max_level", "max_depth")
            )
        both = deep & (depth > 0.05)
        error, common = float(np.abs(ours - level)[both].mean()), both.sum() / (deep | (depth > 0.05)).sum()
        gain = seconds(fine) / seconds(results)
        name = f"{size} m, {'subgrid' if subgrid else 'plain'}"
        rows.append([name, f"{error:.3f}", f"{common:.0%}", f"{gain:.0f}"])
        if size == 4:
            panels[2 - subgrid].imshow(depth, cmap="viridis_r", vmin=0, vmax=1.5, origin="lower", zorder=1)
            panels[2 - subgrid].set_title(name)
        if size == 4 and subgrid:
            report.balanced(results)
            report.at_most("mean error of the level (m)", error, 0.06)
            report.between("area in common", common, 0.9, 1)
            report.at_most("time against plain 1 m cells", 1 / gain, 1 / 15)
    report.table(["Cells", "Mean error of level (m)", "Area in common", "Times faster"], rows)
    image = panels[0].imshow(
        fine.map("max_depth"), cmap="viridis_r", vmin=0, vmax=1.5, origin="lower", zorder=1
    )
    panels[0].set(title="1 m, plain", ylabel="y (m)")
    for axes in panels:
        axes.imshow(
            LightSource().hillshade(np.nan_to_num(bed, nan=30)[::-1])[::-1],
            cmap="gray",
            vmin=-0.4,
            origin="lower",
            zorder=0,
        )
        axes.set_xlabel("x (m)")
    figure.colorbar(image, ax=panels, label="greatest depth (m)", shrink=0.7)
    figure.suptitle("Merewether. Terrain: UNSW Water Research Laboratory", fontsize=9)
    report.save(figure, "merewether-subgrid")


def outflow_of(results: Results, times: Array) -> Array:
    """The mean in each interval."""
    rows = rows_of(results.folder / "history.csv")
    volumes = np.interp(times, [float(row["time"]) for row in rows], [float(row["outflow"]) for row in rows])
    return np.array(np.diff(volumes) / np.diff(times))


def storm(report: Report) -> None:
    case, times = "examples/jacksboro-storm.toml", np.linspace(0, 7200, 49)
    coarse = {"grid.cell_size": 4 / 1200}
    runs = {
        "the pixels": run(case, "storm"),
        "4 pixels, subgrid": run(case, "storm-subgrid", {**coarse, "grid.subgrid": "true"}),
        "4 pixels, plain": run(case, "storm-plain", coarse),
    }
    truth = outflow_of(runs["the pixels"], times)
    figure = Figure(figsize=(5.6, 2.8))
    axes = figure.subplots()
    rows = []
    for (name, results), colour in zip(runs.items(), (TRUTH, MODEL, SECOND), strict=True):
        flow = outflow_of(results, times)
        efficiency = 1 - np.sum((flow - truth) ** 2) / np.sum((truth - truth.mean()) ** 2)
        speed = results.summary["max_speed"]
        rows.append([name, f"{efficiency:.2f}", f"{flow.sum() / truth.sum() - 1:+.0%}", f"{speed:.1f}"])
        axes.plot((times[1:] + times[:-1]) / 120, flow, color=colour, label=name)
        if "subgrid" in name:
            report.balanced(results)
            report.between("Nash-Sutcliffe efficiency", float(efficiency), 0.9, 1)
            report.at_most("greatest speed (m/s)", speed, runs["the pixels"].summary["max_speed"])
    axes.set(xlabel="time (min)", ylabel="outflow (m³/s)")
    axes.legend()
    report.save(figure, "storm-subgrid")
    report.table(["Cells", "Nash-Sutcliffe", "Volume out", "Greatest speed (m/s)"], rows)
