"""A figure for each built-in case. It needs no measurements."""

from collections.abc import Iterator, Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from validation.report import GROUND, MODEL, SECOND, THIRD, TRUTH, Report
from validation.runs import Results, run

SCHEMES = {"fveg": SECOND, "hybrid": MODEL}


def example(name: str, scheme: str, settings: Mapping[str, object] | None = None) -> Results:
    return run(f"examples/{name}.toml", f"{name}-{scheme}", {"numerics.scheme": scheme, **(settings or {})})


def both(name: str, settings: Mapping[str, object] | None = None) -> Iterator[tuple[str, str, Results]]:
    for scheme, colour in SCHEMES.items():
        yield scheme, colour, example(name, scheme, settings)


def draw_ground(axes: Axes, results: Results, row: int = 0) -> None:
    axes.fill_between(results["x"], -1, results["bed"][row], color=GROUND, linewidth=0)


def sonic_rarefaction() -> Figure:
    figure = Figure(figsize=(6, 3))
    axes = figure.subplots()
    for fix, colour, label in (("false", THIRD, "without the entropy fix"), ("true", SECOND, "with it")):
        results = example("sonic-rarefaction", "fveg", {"numerics.entropy_fix": fix})
        axes.plot(results["x"], results["depth"][-1, 0], ".-", color=colour, markersize=3, label=label)
    x = np.linspace(0, 0.72, 200)
    axes.plot(
        x,
        np.minimum(2 / 3 - (x - 0.5) / (0.3 * np.sqrt(9.81)), 1) ** 2,
        color=TRUTH,
        linewidth=0.7,
        label="exact fan",
    )
    axes.set(xlabel="x (m)", ylabel="depth (m)", title="First-order fveg at t = 0.1 s")
    axes.legend()
    return figure


def circular_dam_break() -> Figure:
    figure = Figure(figsize=(9, 3))
    *maps, profile = figure.subplots(1, 3)
    for axes, (scheme, colour, results) in zip(maps, both("circular-dam-break"), strict=True):
        x, y, depth = results["x"], results["y"], results["depth"][-1]
        axes.contour(x, y, depth, np.linspace(0.2, 10.2, 30), cmap="viridis_r", linewidths=0.6)
        axes.set(aspect=1, xlabel="x (m)", ylabel="y (m)", title=f"{scheme}: 30 contours of depth")
        profile.plot(
            np.hypot(x, y[:, None]).ravel(), depth.ravel(), ".", color=colour, markersize=1, label=scheme
        )
    profile.set(
        xlim=(30, 100),
        xlabel="distance from the centre (m)",
        ylabel="depth (m)",
        title="every cell, t = 1.75 s",
    )
    profile.legend(markerscale=6)
    return figure


def sloping_shore() -> Figure:
    figure = Figure(figsize=(9, 4))
    panels = figure.subplots(2, 3, sharex=True, sharey=True)
    for scheme, colour, results in both("sloping-shore", {"output.times": [9, 17, 23, 28]}):
        for axes, time, level in zip(panels.flat, results["time"], results["level"], strict=True):
            draw_ground(axes, results)
            axes.plot(results["x"], level[0], "-" if scheme == "fveg" else "--", color=colour, label=scheme)
            axes.set(xlim=(0, 62), ylim=(0.96, 1.1), title=f"t = {time:g} s")
    figure.axes[0].legend(loc="upper left")
    figure.supxlabel("x (m)", fontsize=9)
    figure.supylabel("level (m)", fontsize=9)
    return figure


def vacuum_step() -> Figure:
    figure = Figure(figsize=(9, 4))
    panels = figure.subplots(2, 4, sharex=True, sharey="row")
    for scheme, colour, results in both("vacuum-step", {"output.times": [0.05, 0.25, 0.45]}):
        depth, bed = results["depth"][:, 0], results["bed"][0]
        for frame, (upper, lower) in enumerate(panels.T, start=1):
            draw_ground(upper, results)
            upper.plot(results["x"], bed + depth[frame], color=colour, label=scheme)
            upper.set(ylim=(-0.5, 12), title=f"t = {results['time'][frame]:g} s")
            lower.plot(results["x"], depth[frame] * results["velocity_x"][frame, 0], color=colour)
            lower.set_xlabel("x (m)")
    panels[0, 0].set_ylabel("level (m)")
    panels[1, 0].set_ylabel("discharge (m²/s)")
    panels[0, 3].legend()
    return figure


def thacker(name: str, period: float) -> Figure:
    figure = Figure(figsize=(9, 3))
    profile, *maps = figure.subplots(1, 3, width_ratios=(1.3, 1, 1))
    runs = both(name, {"time.end": 3 * period, "output.times": [period]})
    for axes, (scheme, colour, results) in zip(maps, runs, strict=True):
        depth, level = results["depth"], results["level"]
        row = len(results["y"]) // 2
        profile.plot(
            results["x"], np.where(depth[-1, row] > 1e-4, level[-1, row], np.nan), color=colour, label=scheme
        )
        error = axes.imshow(
            1000 * (depth[1] - depth[0]), cmap="RdBu", vmin=-2, vmax=2, origin="lower", extent=results.extent
        )
        axes.set(title=f"{scheme}: error after one period", xlabel="x (m)")
    draw_ground(profile, results, row)
    profile.plot(results["x"], level[0, row], ":", color=TRUTH, label="exact")
    profile.set(
        xlim=(-1.2, 1.7),
        ylim=(-0.105, 0.14),
        xlabel="x (m)",
        ylabel="level (m)",
        title="after three periods, 100 cells",
    )
    profile.legend(loc="upper left")
    figure.colorbar(error, ax=maps, label="mm", shrink=0.8, extend="both")
    return figure


def island_at_rest() -> Figure:
    figure = Figure(figsize=(6, 2.6))
    axes = figure.subplots()
    for scheme, colour, results in both("island-at-rest"):
        row = len(results["y"]) // 2
        change = np.abs(results["depth"][-1] - results["depth"][0]).max()
        axes.plot(
            results["x"],
            results["level"][-1, row],
            "-" if scheme == "fveg" else "--",
            color=colour,
            label=f"{scheme}: changed by {change:g} m",
        )
    draw_ground(axes, results, row)
    axes.set(
        ylim=(0, 0.7),
        xlim=(0, 25),
        xlabel="x (m)",
        ylabel="level (m)",
        title="Through the island's centre at t = 5 s",
    )
    axes.legend(loc="upper right")
    return figure


def conical_island() -> Figure:
    figure = Figure(figsize=(9, 4.2))
    panels = figure.subplots(2, 5, sharex=True, sharey=True)
    for row, (scheme, _, results) in zip(
        panels, both("conical-island", {"output.times": [7.9, 9.1, 10.7, 13.7]}), strict=True
    ):
        for axes, time, depth, level in zip(
            row, results["time"][1:], results["depth"][1:], results["level"][1:], strict=True
        ):
            axes.set(facecolor=GROUND, title=f"{scheme}, t = {time:g} s")
            rise = np.where(depth > 1e-3, 1000 * (level - 0.32), np.nan)
            image = axes.imshow(rise, cmap="RdBu_r", vmin=-40, vmax=40, origin="lower", extent=results.extent)
    figure.colorbar(image, ax=panels, label="level above still water (mm)", shrink=0.8, extend="both")
    figure.supxlabel("x (m)", fontsize=9)
    figure.supylabel("y (m)", fontsize=9)
    return figure


def draw(report: Report) -> None:
    report.save(sonic_rarefaction(), "sonic-rarefaction")
    report.save(circular_dam_break(), "circular-dam-break")
    report.save(sloping_shore(), "sloping-shore")
    report.save(vacuum_step(), "vacuum-step")
    report.save(thacker("thacker-curved", 2 * np.pi / 8**0.5), "thacker-curved")
    report.save(thacker("thacker-planar", 2 * np.pi / 2**0.5), "thacker-planar")
    report.save(island_at_rest(), "island-at-rest")
    report.save(conical_island(), "conical-island")
