"""Rain, wind and the turning sphere against exact solutions."""

import numpy as np
from matplotlib.figure import Figure

from validation.report import MODEL, TRUTH, Report
from validation.runs import Array, run

GRAVITY = 9.81


def kinematic_wave(times: Array, slope: float) -> Array:
    """The outflow of validation/rain.toml, over that of the steady state."""
    length, rain, duration, manning, power = 100, 0.1 / 3600, 600, 0.03, 5 / 3
    factor = np.sqrt(slope) / manning
    rising = np.minimum(factor * (rain * times) ** power, rain * length)
    # When the rain stops, each discharge travels from where it was at its own speed.
    discharge = rain * length * np.linspace(1, 1e-3, 5000) ** 2
    arrival = duration + (length - discharge / rain) / (
        power * factor ** (1 / power) * discharge ** (1 - 1 / power)
    )
    return np.asarray(
        np.where(times <= duration, rising, np.interp(times, arrival, discharge)) / (rain * length)
    )


def rain(report: Report) -> None:
    figure = Figure(figsize=(9, 2.6))
    rows = []
    size = 0.5
    for slope, axes in zip((0.02, 0.1, 1), figure.subplots(1, 3, sharey=True), strict=True):
        results = run(
            "validation/rain.toml", "rain", {"terrain.bed": f"{{ formula = '{slope} * (100 - x)' }}"}
        )
        report.balanced(results)
        times, discharge = results.section("foot")
        computed, exact = discharge / (100 * 0.1 / 3600), kinematic_wave(times, slope)
        error = float(np.abs(computed - exact).max())
        report.at_most(f"slope {slope}: greatest error of the outflow, over its peak", error, 0.03)
        film = float(np.nanmax(results.map("max_depth")))
        rows.append(
            [
                slope,
                f"{film / (slope * size):.3g}",
                f"{error:.1%}",
                f"{np.abs(computed - exact).sum() / exact.sum():.2%}",
            ]
        )
        axes.plot(times, exact, color=TRUTH, linewidth=2.5, alpha=0.3, label="kinematic wave")
        axes.plot(times, computed, color=MODEL, label="Shoal")
        axes.set(title=f"slope {slope}", xlabel="time (s)")
    figure.axes[0].set(ylabel="outflow over rainfall")
    figure.axes[0].legend(loc="lower center")
    report.save(figure, "rain")
    report.table(["Slope", "Film over the bed's step", "Greatest error", "Mean error"], rows)


def wind(report: Report) -> None:
    results = run("validation/wind.toml", "wind")
    report.balanced(results)
    # At rest g h ∇h = stress / density, so the square of the depth is linear. Its constant keeps the volume.
    x, y = np.meshgrid(results["x"], results["y"])
    tilt = 2 * (1.6 * x + 1.2 * y) / (1000 * GRAVITY)
    constant = 9 - tilt.mean()
    for _ in range(20):
        constant += 6 * (3 - np.sqrt(constant + tilt).mean())
    exact = np.sqrt(constant + tilt)
    print(f"The level spans {np.ptp(exact):.3f} m.")
    report.at_most(
        "greatest error of the set-up, over its height",
        np.abs(results["depth"][-1] - exact).max() / (exact.max() - 3),
        0.01,
    )


def jet(report: Report) -> None:
    errors = []
    sizes = (5, 2.5, 1.25, 0.625)
    for size in sizes:
        results = run("validation/jet.toml", "jet", {"grid.cell_size": size})
        report.balanced(results)
        depth = results["depth"]
        errors.append(
            np.average(np.abs(depth[-1] - depth[0]).mean(axis=1), weights=np.cos(np.radians(results["y"])))
        )
    orders = np.log2(np.array(errors[:-1]) / errors[1:])
    report.between("least order of convergence", orders.min(), 1.9, np.inf)
    report.table(
        ["Cell (degrees)", "Mean error of the depth (m)", "Order"],
        list(
            zip(
                sizes,
                [f"{error:.3g}" for error in errors],
                ["", *(f"{order:.2f}" for order in orders)],
                strict=True,
            )
        ),
    )
