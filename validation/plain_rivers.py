"""Rivers and embankments that span only a few cells, against Manning's law and critical flow."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import cos, radians, sin, sqrt

import numpy as np

from validation.report import Report
from validation.runs import Results, run
from validation.weather import GRAVITY

Settings = Mapping[str, object]


@dataclass(frozen=True)
class River:
    """A straight channel of trapezoidal section, which starts near the origin."""

    bottom: float = 20
    side: float = 2  # m across for each m up
    slope: float = 0.002
    manning: float = 0.035
    discharge: float = 50
    angle: float = 30  # degrees from the x axis, up to 45
    offset: float = 0  # of its axis, to the left of the origin

    def normal_depth(self, slope: float) -> float:
        """Each strip flows at Manning's speed for its own depth."""
        depth = 1.0
        for _ in range(50):
            width = self.bottom + 0.75 * self.side * depth
            depth = (self.discharge * self.manning / (sqrt(slope) * width)) ** 0.6
        return depth

    def settings(self) -> Settings:
        """For validation/river.toml. The grid's sides are multiples of 20 m."""
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        along, aside = f"({c} * x + {s} * y)", f"abs({c} * y - {s} * x - ({self.offset}))"
        banks = f"max(0, ({aside} - {self.bottom / 2}) / {self.side}, -{along} / 2)"
        half = self.bottom / 2
        corners = [(a, self.offset + b) for a, b in ((5, -half), (45, -half), (45, half), (5, half))]
        within = [[a * c - b * s, a * s + b * c] for a, b in corners]
        return {
            "grid.x": [-60, 20 * round(45 * c)],
            "grid.y": [-60, 20 * round(45 * s) + 80],
            "terrain.bed": f"{{ formula = '{banks} - {self.slope} * {along}' }}",
            "physics.manning": self.manning,
            "inflow": f"[{{ discharge = {self.discharge}, within = {within} }}]",
        }

    def depth_error(self, results: Results) -> float:
        """From 120 to 420 m downstream, against the normal depth for the slope that the level has there."""
        c, s = cos(radians(self.angle)), sin(radians(self.angle))
        x, y = np.meshgrid(results["x"], results["y"])
        along, aside = c * x + s * y, np.abs(c * y - s * x - self.offset)
        cell = results["x"][1] - results["x"][0]
        reach = (np.abs(along - 270) < 150) & (aside <= max(self.bottom / 4, cell / 2))
        reach &= results["depth"][-1] > 0
        tilt, level = np.polyfit(along[reach] - 270, results["level"][-1][reach], 1)
        return float((level + self.slope * 270) / self.normal_depth(-tilt) - 1)

    def error(self, settings: Settings | None = None) -> float:
        """Runs it, with any more keys set."""
        return self.depth_error(
            run("validation/river.toml", "river", {**self.settings(), **(settings or {})})
        )


ANGLES = (0, 5, 10, 20, 30, 37, 45)
OFFSETS = (0, 1.3)
# The rivers that must come within 10%, and then those that show where that ends.
RIVERS = (
    (River(), 5),
    (River(bottom=10, side=4, slope=0.001, manning=0.03, discharge=25), 5),
    (River(bottom=40, slope=0.001, manning=0.025, discharge=200), 5),
    (River(slope=0.01, discharge=80), 5),
)
TOO_NARROW = ((River(bottom=12, discharge=20), 5), (River(), 10))


def river(report: Report) -> None:
    rows = []
    for shape, size in RIVERS + TOO_NARROW:
        errors = [
            max(
                (
                    replace(shape, angle=angle, offset=offset).error({"grid.cell_size": size})
                    for offset in OFFSETS
                ),
                key=abs,
            )
            for angle in ANGLES
        ]
        name = (
            f"{shape.bottom:g} m, 1:{shape.side:g}, {shape.slope:g}, {shape.normal_depth(shape.slope):.2f} m"
        )
        if (shape, size) in RIVERS:
            report.at_most(f"{name}: relative error of the depth", max(map(abs, errors)), 0.1)
        rows.append([name, size, *(f"{error:+.0%}" for error in errors)])
    report.table(["Bottom, sides, slope, depth", "Cell (m)", *(f"{angle}°" for angle in ANGLES)], rows)


def overflow_error(head: float, side: float, shift: float = 0, angle: float = 0) -> float:
    """Of the discharge in validation/embankment.toml, with the road shifted east and turned."""
    c, s = cos(radians(angle)), sin(radians(angle))
    across = f"({c} * (x - {shift}) + {s} * y)"
    half = 20 if angle else 0.5
    settings = {
        "grid.y": [-half, half],
        "terrain.bed": f"{{ formula = 'max(0, min(2, 2 - (abs({across}) - 2) / {max(side, 1e-9)}))' }}",
        "initial.level": f"{{ formula = '{across} < 0 ? {2 + head} : 0' }}",
        "boundary.west.level": 2 + head,
        "section": f"[{{ name = 'behind', line = [[36, {half}], [36, {-half}]] }}]",
    }
    times, discharge = run("validation/embankment.toml", "embankment", settings).section("behind")
    q = float(discharge[times > 300].mean()) * c / (2 * half)  # per metre of the crest
    energy = head + (q / (2 + head)) ** 2 / (2 * GRAVITY)
    return q / sqrt(GRAVITY * (2 * energy / 3) ** 3) - 1


def embankment(report: Report) -> None:
    heads = (0.15, 0.5, 1.5)
    rows = []
    for angle, shifts in ((0, (0, 0.25, 0.5, 0.75)), (30, (0,)), (45, (0,))):
        for side in (0, 1, 2, 4):
            errors = [
                max((overflow_error(head, side, shift, angle) for shift in shifts), key=abs) for head in heads
            ]
            sides = f"1:{side}" if side else "upright"
            if angle < 45:
                report.at_most(
                    f"{angle}°, {sides}: relative error of the discharge", max(map(abs, errors)), 0.07
                )
            rows.append([f"{angle}°", sides, *(f"{error:+.1%}" for error in errors)])
    report.table(["Angle", "Sides", *(f"Head {head} m" for head in heads)], rows)
