"""The conical island against the experiment of Briggs, Synolakis, Harkins and Green (1995)."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from validation.report import MODEL, SECOND, THIRD, TRUTH, Report
from validation.runs import OUTPUT, Array, Results, data, run

STILL = 0.32
CENTRE = (12.96, 13.8)
CREST_ENTERS = 4.0
GAUGE_COLUMNS = {"6": 5, "9": 6, "16": 7, "22": 8}


@dataclass(frozen=True)
class Wave:
    name: str
    west: float  # x of gauges 1 to 4
    crest_time: float  # there, on the laboratory's clock
    record: str


WAVES = (
    Wave("A", 5.76, 28.8, "ts2a.txt"),
    Wave("B", 6.82, 28.3, "ts2b.txt"),
    Wave("C", 7.56, 27.8, "ts2cnew1.txt"),
)


def solve(wave: Wave, changes: Mapping[str, object] | None = None) -> Results:
    """Lets in the mean of gauges 1 to 4, faded out before the island's reflection reaches them."""
    record = record_of(wave)
    time = record[:, 0]
    level = STILL + record[:, 1:5].mean(axis=1) * np.clip(CREST_ENTERS + 3.5 - time, 0, 1)
    OUTPUT.mkdir(parents=True, exist_ok=True)
    incident = OUTPUT / f"island-{wave.name}.csv"
    np.savetxt(incident, np.column_stack([time, level]), delimiter=",")
    settings = {
        "title": f"Conical island experiment, case {wave.name}",
        "grid.x": [wave.west, wave.west + 18],
        "boundary.west.level": incident,
    }
    return run("validation/island.toml", f"island-{wave.name}", {**settings, **(changes or {})})


def record_of(wave: Wave) -> Array:
    """The gauges over the first wave, on the model's clock, less what each read at rest."""
    record = np.loadtxt(data(f"conical_island/{wave.record}"), skiprows=8)
    record[:, 1:] -= record[record[:, 0] <= 24, 1:].mean(axis=0)
    record[:, 0] += CREST_ENTERS - wave.crest_time
    return record[(record[:, 0] >= 0) & (record[:, 0] <= 15)]


def run_up(results: Results, degrees: Array) -> Array:
    """The highest level in the innermost wetted cell of each ray. 270° faces the wave; 0° is south."""
    level, x, y = results.map("max_level"), results["x"], results["y"]
    radii = np.arange(1.1, 3, 0.01)
    heights = []
    for angle in np.radians(degrees):
        columns = np.abs(x[:, None] - (CENTRE[0] + radii * np.sin(angle))).argmin(axis=0)
        rows = np.abs(y[:, None] - (CENTRE[1] - radii * np.cos(angle))).argmin(axis=0)
        ray = level[rows, columns]
        heights.append(ray[np.isfinite(ray)][0] - STILL)
    return np.array(heights)


def compare(report: Report) -> None:
    gauges, shore = Figure(figsize=(9, 5.5)), Figure(figsize=(9, 2.8))
    gauge_axes = gauges.subplots(3, 4, sharex=True, sharey="row")
    peaks, run_ups = [], []
    for wave, row_axes, axes in zip(WAVES, gauge_axes, shore.subplots(1, 3), strict=True):
        results, record = solve(wave), record_of(wave)
        row = [wave.name]
        for (name, column), panel in zip(GAUGE_COLUMNS.items(), row_axes, strict=True):
            time, level = results.gauge(name)
            computed, measured = 1000 * (level.max() - STILL), 1000 * record[:, column].max()
            row.append(f"{computed:.1f} / {measured:.1f} ({computed / measured - 1:+.0%})")
            if wave.name != "C":
                report.at_most(
                    f"case {wave.name}: relative error of the peak at gauge {name}",
                    abs(computed / measured - 1),
                    0.25,
                )
            panel.plot(record[:, 0], 1000 * record[:, column], color=TRUTH, linewidth=0.8, label="measured")
            panel.plot(time, 1000 * (level - STILL), color=MODEL, label="Shoal")
            panel.set(title=f"case {wave.name}, gauge {name}", xlim=(2, 15))
        peaks.append(row)

        briggs = np.loadtxt(data(f"conical_island/run2{wave.name.lower()}.txt"), skiprows=10)
        liu = np.genfromtxt(
            data(f"conical_island/alternate_runup/case{wave.name}.csv"), delimiter=",", skip_header=3
        )
        degrees = np.arange(0.0, 361, 3)
        axes.plot(degrees, 100 * run_up(results, degrees), color=MODEL, label="Shoal")
        axes.plot(briggs[:, 1], briggs[:, 2], "o", color=TRUTH, markersize=3, label="Briggs et al.")
        axes.plot(
            (liu[:, 0] + 270) % 360, 100 * liu[:, 3], "x", color=SECOND, markersize=4, label="Liu et al."
        )
        axes.set(
            title=f"case {wave.name}",
            xticks=[0, 90, 180, 270, 360],
            xticklabels=["south", "lee", "north", "front", "south"],
            ylim=(0, None),
        )
        row = [wave.name]
        for angle in (270.0, 90.0):
            first = briggs[np.abs(briggs[:, 1] - angle).argmin(), 2]
            second = 100 * liu[np.abs(liu[:, 0] - (270 - angle)).argmin(), 3]
            row.append(f"{100 * run_up(results, np.array([angle]))[0]:.1f} / {first:.1f} / {second:.1f}")
        run_ups.append(row)
    report.table(["Case", *(f"Gauge {name}" for name in GAUGE_COLUMNS)], peaks)
    report.table(["Case", "Front", "Lee"], run_ups)
    gauges.axes[0].legend()
    gauges.supxlabel("time (s); measurements of Briggs et al. (1995)", fontsize=9)
    gauges.supylabel("level above still water (mm)", fontsize=9)
    report.save(gauges, "island-gauges")
    shore.axes[0].set_ylabel("run-up (cm)")
    shore.axes[2].legend(loc="upper left")
    report.save(shore, "island-run-up")


def vary(report: Report) -> None:
    """How the peak in the lee depends on the grid and the friction, neither of which is prescribed."""
    sizes = (0.2, 0.1, 0.05)
    rows = []
    for wave in WAVES[:2]:
        measured = record_of(wave)[:, GAUGE_COLUMNS["22"]].max()
        for manning in (0.013, 0):
            runs = (solve(wave, {"grid.cell_size": size, "physics.manning": manning}) for size in sizes)
            peaks = [results.gauge("22")[1].max() - STILL for results in runs]
            rows.append([f"{wave.name}, n = {manning}", *(f"{peak / measured - 1:+.0%}" for peak in peaks)])
    report.table(["Gauge 22", *(f"Δx = {size} m" for size in sizes)], rows)


def refine(report: Report) -> None:
    """The paper's study: its own set-up on three grids."""
    names = ("3", "6", "9", "16", "22")
    figure = Figure(figsize=(9, 4.2))
    panels = figure.subplots(2, len(names), sharex=True, sharey=True)
    rows = []
    for scheme, row_axes in zip(("fveg", "hybrid"), panels, strict=True):
        for cells, colour in zip((8, 16, 32), (THIRD, SECOND, MODEL), strict=True):
            settings = {
                "numerics.scheme": scheme,
                "grid.cell_size": 1 / cells,
                "time.end": 18,
                "output.times": [],
            }
            results = run("examples/conical-island.toml", "island-refined", settings)
            row = [f"`{scheme}`", f"1/{cells}"]
            for name, axes in zip(names, row_axes, strict=True):
                time, level = results.gauge(name)
                row.append(f"{1000 * (level.max() - STILL):.1f}")
                axes.plot(time, 1000 * (level - STILL), color=colour, linewidth=0.9, label=f"Δx = 1/{cells}")
                axes.set(title=f"{scheme}, gauge {name}", xlim=(5, 18))
            rows.append(row)
    report.table(["Scheme", "Δx (m)", *(f"Gauge {name}" for name in names)], rows)
    figure.axes[0].legend(loc="upper right", handlelength=1)
    figure.supxlabel("time (s)", fontsize=9)
    figure.supylabel("level above still water (mm)", fontsize=9)
    report.save(figure, "island-refinement")


def validate(report: Report) -> None:
    compare(report)
    vary(report)
    refine(report)
