"""An urban flood against its marks, and two of the Environment Agency's tests against other solvers."""

import numpy as np
from matplotlib.colors import LightSource
from matplotlib.figure import Figure

from validation.report import MODEL, SECOND, TRUTH, Report
from validation.runs import Array, data, rows_of, run

# The spread of the packages in Néelz and Pender (2013), as read from its figures: arrival (min) and peak (m).
SPREAD_4 = {
    "1": ((8, 11), (0.295, 0.333)),
    "3": ((25, 32), (0.210, 0.228)),
    "5": ((52, 62), (0.168, 0.182)),
    "6": ((54, 66), (0.164, 0.178)),
}
# LISFLOOD-FP's DG2 solver on 5 m cells (Shaw et al., 2021).
DG2_PEAKS = (0.3251, 0.2745, 0.2275, 0.2002, 0.1800, 0.1755)


def arrival_of(times: Array, levels: Array) -> float:
    """When the level has risen by 5 mm, about the least that the report's figures show."""
    threshold = levels[0] + 0.005
    after = int(np.argmax(levels > threshold))
    return (
        float(np.interp(threshold, levels[after - 1 : after + 1], times[after - 1 : after + 1]))
        if after
        else np.inf
    )


def merewether(report: Report) -> None:
    results = run("validation/merewether.toml", "merewether")
    report.balanced(results)
    bed, peak = results["bed"], results.map("max_level")
    west, east, south, north = results.extent
    figure = Figure(figsize=(5.6, 5.6))
    axes = figure.subplots()
    extent = (0, east - west, 0, north - south)
    axes.imshow(
        LightSource().hillshade(np.nan_to_num(bed, nan=30)[::-1]), cmap="gray", vmin=-0.4, extent=extent
    )
    depth = axes.imshow(results.map("max_depth"), cmap="viridis_r", vmax=1.5, origin="lower", extent=extent)
    figure.colorbar(depth, label="greatest depth (m)", shrink=0.6)
    rows, errors, theirs = [], [], []
    for mark in rows_of(data("merewether/point_observations_tuflow.csv")):
        x, y, seen = (float(mark[key]) for key in ("x", "y", "Observed"))
        cell = results.cell(x, y)
        errors.append(float(np.fmax(peak[cell], bed[cell])) - seen)
        theirs.append(float(mark["TUFLOW_1m_Table9"]) - seen)
        rows.append([mark["ID"], f"{seen:.2f}", f"{errors[-1]:+.2f}", f"{theirs[-1]:+.2f}"])
        axes.plot(x - west, y - south, "o", color="white", markeredgecolor=TRUTH)
        axes.annotate(
            f"{mark['ID']}: {errors[-1]:+.2f} m",
            (x - west, y - south),
            (8, -12),
            textcoords="offset points",
            bbox={"color": "white", "alpha": 0.85, "pad": 1},
        )
    axes.set(
        xlabel="x (m)",
        ylabel="y (m)",
        title="Merewether: errors at the marks\nTerrain and marks: UNSW Water Research Laboratory",
    )
    report.save(figure, "merewether")
    report.at_most("mean error at the marks (m)", float(np.abs(errors).mean()), 0.2)
    rows.append(["mean size", "", f"{np.abs(errors).mean():.3f}", f"{np.abs(theirs).mean():.3f}"])
    report.table(["Mark", "Observed level (m)", "Shoal's error", "TUFLOW's"], rows)


def agency_3(report: Report) -> None:
    results = run("validation/agency-3.toml", "agency-3")
    report.balanced(results)
    (times, first), (_, second) = results.gauge("1"), results.gauge("2")
    report.between("point 1 wets at (s)", arrival_of(times, first), 60, 95)
    report.between("point 1 at 600 s (m)", float(np.interp(600, times, first)), 9.975, 9.99)
    report.between("point 2 rises at (s)", arrival_of(times, second), 145, 200)
    report.between("point 2 stands at (m)", second[-1], 9.805, 9.828)


def agency_4(report: Report) -> None:
    results = run("validation/agency-4.toml", "agency-4")
    report.balanced(results)
    peer = np.loadtxt(data("ea_benchmarks/test4/peer_lisflood_dg2_5m_depths.csv"), delimiter=",", skiprows=1)
    figure = Figure(figsize=(6.4, 3.2))
    axes = figure.subplots()
    rows = []
    for point, theirs in enumerate(DG2_PEAKS, 1):
        times, depths = results.gauge(str(point))
        arrival = arrival_of(times, depths) / 60
        report.at_most(f"point {point}: difference from DG2's peak (m)", abs(depths.max() - theirs), 0.01)
        if spread := SPREAD_4.get(str(point)):
            report.between(f"point {point}: arrival (min)", arrival, *spread[0])
            report.between(f"point {point}: peak (m)", depths.max(), *spread[1])
        rows.append([point, f"{arrival:.1f}", f"{depths.max():.4f}", f"{theirs:.4f}"])
        axes.plot(times / 3600, depths, color=MODEL, label="Shoal" if point == 1 else "")
        axes.plot(
            peer[:, 0] / 3600,
            peer[:, point],
            "o",
            color=SECOND,
            markersize=3,
            label="DG2 (Shaw et al., 2021)" if point == 1 else "",
        )
    axes.set(xlabel="time (h)", ylabel="depth (m)", title="Environment Agency test 4, points 1 to 6")
    axes.legend(loc="lower right")
    report.save(figure, "agency-4")
    report.table(["Point", "Arrival (min)", "Peak (m)", "DG2's"], rows)
