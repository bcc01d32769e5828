"""The present code against the last release, back to back: whether any bit differs, and the speed."""

import time
from collections.abc import Mapping
from pathlib import Path

from bench.peer import Peer
from bench.throughput import ROUNDS, spread
from validation.report import Report
from validation.runs import COMMAND, ROOT, differences, run

RELEASED = ROOT / "build/release/bin/shoal"

STUDIES: dict[str, Mapping[str, object]] = {
    "validation/malpasset.toml": {"grid.cell_size": 20},
    "validation/merewether.toml": {},
    "validation/monai.toml": {},
    "validation/chile.toml": {"grid.cells": [360, 360]},
    "bench/bump.toml": {},
}
# Each example is short enough to be run in every way.
VARIANTS: list[Mapping[str, object]] = [
    {"numerics.scheme": scheme, "numerics.precision": precision}
    for scheme in ("hybrid", "fveg", "muscl")
    for precision in ("double", "single")
]


def compare(case: str, settings: Mapping[str, object], rounds: int) -> list[object]:
    solver, whole = [], []
    for _ in range(rounds):
        results, seconds = [], []
        for name, command in (("released", RELEASED), ("present", COMMAND)):
            start = time.monotonic()
            results.append(run(case, f"release/{name}", settings, threads=1, command=command))
            seconds.append(time.monotonic() - start)
        solver.append(results[0].summary["solver_seconds"] / results[1].summary["solver_seconds"])
        whole.append(seconds[0] / seconds[1])
    changed = differences(*results)
    label = ", ".join([Path(case).stem, *map(str, settings.values())])
    return [
        label,
        f"{len(changed)} results differ" if changed else "same",
        spread(solver, 2),
        spread(whole, 2),
    ]


def release(report: Report, _: Peer | None) -> None:
    rows = [compare(case, settings, ROUNDS) for case, settings in STUDIES.items()]
    for example in sorted(ROOT.glob("examples/*.toml")):
        on_real_terrain = "/usr/share" in example.read_text()
        rows += [compare(str(example), settings, 1) for settings in ([{}] if on_real_terrain else VARIANTS)]
    report.table(["One core", "Bits", "Times faster in the solver", "In the whole run"], rows)
