"""The Malpasset dam break against the police survey and the transformers' shutdown times."""

import numpy as np
from matplotlib.colors import LightSource, LogNorm
from matplotlib.figure import Figure

from validation.report import SECOND, Report
from validation.runs import Results, data, rows_of, run


def mark_errors(results: Results) -> tuple[list[float], int]:
    """The highest level minus each mark, and how many marks stay dry. There the bed stands for the level."""
    level, bed = results.map("max_level"), results["bed"]
    errors, dry = [], 0
    for mark in rows_of(data("malpasset/police_survey.csv")):
        cell = results.cell(float(mark["x"]), float(mark["y"]))
        errors.append(float(np.fmax(level[cell], bed[cell])) - float(mark["max_level_m"]))
        dry += int(np.isnan(level[cell]))
    return errors, dry


def draw(report: Report, results: Results) -> None:
    figure = Figure(figsize=(9, 4.6))
    axes = figure.subplots()
    bed = results["bed"]
    west, east, south, north = (edge / 1000 for edge in results.extent)
    extent = (west, east, south, north)
    cell = results["x"][1] - results["x"][0]
    shade = LightSource(azdeg=315).hillshade(np.nan_to_num(bed, nan=100)[::-1], vert_exag=3, dx=cell, dy=cell)
    axes.imshow(np.where(np.isnan(bed[::-1]), np.nan, shade), cmap="gray", vmin=-0.3, vmax=1.1, extent=extent)
    depth = axes.imshow(
        results.map("max_depth"), cmap="viridis_r", norm=LogNorm(0.3, 60), origin="lower", extent=extent
    )
    bar = axes.inset_axes((0.04, 0.14, 0.3, 0.03))
    figure.colorbar(
        depth,
        cax=bar,
        orientation="horizontal",
        label="greatest depth (m)",
        ticks=[0.3, 1, 3, 10, 30],
        format="%g",
    )

    marks = rows_of(data("malpasset/police_survey.csv"))
    x, y = ([float(mark[axis]) / 1000 for mark in marks] for axis in "xy")
    axes.plot(x, y, "o", color="white", markeredgecolor="black", markersize=4, label="police marks")
    arrival = results.map("arrival_time")
    for k, transformer in enumerate(rows_of(data("malpasset/transformers.csv"))):
        at = float(transformer["x"]), float(transformer["y"])
        axes.plot(
            at[0] / 1000,
            at[1] / 1000,
            "^",
            color=SECOND,
            markeredgecolor="black",
            label="" if k else "transformers",
        )
        axes.annotate(
            "{id}: {0:.0f} s\nobserved {shutdown_s} s".format(arrival[results.cell(*at)], **transformer),
            (at[0] / 1000, at[1] / 1000),
            ((6.6, 5.7), (9.6, 5.7), (8.4, 0.2))[k],
            arrowprops={"arrowstyle": "-", "linewidth": 0.6},
        )
    axes.legend(loc="lower left", bbox_to_anchor=(0.02, 0.2))
    axes.set(
        xlabel="x (km)",
        ylabel="y (km)",
        title=f"The Malpasset flood of 1959, on {cell:.0f} m cells. Terrain and observations: EDF",
    )
    report.save(figure, "malpasset")


def validate(report: Report) -> None:
    transformers = rows_of(data("malpasset/transformers.csv"))
    rows = []
    for size in (20, 10):
        results = run("validation/malpasset.toml", f"malpasset-{size}", {"grid.cell_size": size})
        errors, dry = mark_errors(results)
        rms = float(np.sqrt(np.mean(np.square(errors))))
        report.at_most(f"{size} m: RMS error at the police marks (m)", rms, 4)
        arrivals = []
        for transformer in transformers:
            arrivals.append(
                results.map("arrival_time")[results.cell(float(transformer["x"]), float(transformer["y"]))]
            )
            error = abs(arrivals[-1] / float(transformer["shutdown_s"]) - 1)
            report.at_most(f"{size} m: relative error of the arrival at {transformer['id']}", error, 0.15)
        summary = results.summary
        report.at_most(f"{size} m: greatest speed deeper than 1 cm (m/s)", summary["max_speed"], 50)
        report.at_most(f"{size} m: relative error of the volume", summary["volume"]["relative_error"], 1e-12)
        print(f"{size} m: {summary['wall_seconds']:.1f} s, {summary['solver_seconds']:.1f} s in the solver")
        worst = int(np.abs(errors).argmax())
        rows.append(
            [f"{size} m", f"{rms:.2f}", f"{errors[worst]:+.1f} (P{worst + 1})", dry]
            + [f"{arrival:.0f}" for arrival in arrivals]
            + [f"{summary['max_speed']:.1f}", f"{summary['fveg_share']:.0%}"]
        )
    report.table(
        [
            "Cells",
            "RMS error (m)",
            "Worst (m)",
            "Dry marks",
            "A (s)",
            "B (s)",
            "C (s)",
            "Speed (m/s)",
            "FVEG",
        ],
        rows,
    )
    draw(report, results)
