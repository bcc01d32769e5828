"""The sloping shore against the analytical solution of Synolakis (1987)."""

import numpy as np
from matplotlib.figure import Figure

from validation.report import GROUND, MODEL, TRUTH, Report
from validation.runs import data, run

# The solution is tabulated in units of depth and √(depth/g), seaward from the still shoreline.
TIMES = np.arange(35, 71, 5)
SHORELINE = 2 * 18.247557 + 19.85


def validate(report: Report) -> None:
    exact = np.loadtxt(data("simple_beach/canonical_profiles.txt"), skiprows=5)
    times = [float(time) for time in TIMES / np.sqrt(9.81)]
    results = run("examples/sloping-shore.toml", "beach", {"output.times": times, "time.end": times[-1]})
    run_up = float(np.nanmax(results.map("max_level"))) - 1
    highest = float(np.nanmax(exact[:, 1:]))
    report.at_most(
        f"relative error of the run-up, {run_up:.4f} m against {highest:.4f} m",
        abs(run_up / highest - 1),
        0.05,
    )

    seaward, levels = SHORELINE - results["x"], results["level"][1:, 0] - 1
    figure = Figure(figsize=(9, 4))
    worst = 0.0
    for k, axes in enumerate(figure.subplots(2, 4, sharex=True, sharey=True).flat):
        computed = np.interp(exact[:, 0], seaward[::-1], levels[k, ::-1])
        worst = max(worst, float(np.nanmax(np.abs(computed - exact[:, k + 1]))))
        axes.fill_between(seaward, -1, results["bed"][0] - 1, color=GROUND, linewidth=0)
        axes.plot(
            exact[::4, 0], exact[::4, k + 1], ".", color=TRUTH, markersize=3, label="Synolakis", zorder=3
        )
        axes.plot(seaward, levels[k], color=MODEL, label="Shoal")
        axes.set(xlim=(-2.5, 15), ylim=(-0.04, 0.1), title=f"t = {times[k]:.1f} s")
    print(f"The largest error in the eight profiles is {1000 * worst:.1f} mm.")
    figure.axes[0].legend()
    figure.supxlabel("distance seaward of the still shoreline (m)", fontsize=9)
    figure.supylabel("level above still water (m)", fontsize=9)
    report.save(figure, "beach")
