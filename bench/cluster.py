"""Two ranks against one, and a model of many."""

import math
from statistics import median

from bench.peer import Peer
from bench.throughput import BUMP_ROUNDS, CELLS, spread
from validation.report import Report
from validation.runs import run

# What the model assumes: the grid's side, a tile, and a modest network.
SIDE = 10_000
TILE_COLUMNS, TILE_ROWS = 250, 122
LATENCY = 5e-6  # s
BANDWIDTH = 2e8  # bytes a second for each rank


def ranks(report: Report, _: Peer | None) -> None:
    pairs = [
        [run("bench/bump.toml", "bench", threads=1, ranks=count).summary for count in (1, 2)]
        for _round in range(BUMP_ROUNDS)
    ]
    gains = [one["solver_seconds"] / two["solver_seconds"] for one, two in pairs]
    rate = median(one["cell_updates_per_second"] for one, _two in pairs)
    # The seam runs across the grid, with a jog of one tile.
    per_edge = pairs[-1][1]["halo_bytes"] / (CELLS + TILE_ROWS)
    report.table(
        ["The bump", ""],
        [
            ["Two ranks against one", spread(gains, 2)],
            ["Million cell updates/s on one", f"{rate / 1e6:.1f}"],
            ["Bytes sent for each cell along a seam", f"{per_edge:.0f}"],
        ],
    )
    rows = []
    for count in (1, 10, 100, 1000):
        tile = TILE_COLUMNS * TILE_ROWS
        cells = math.ceil(SIDE**2 / tile / count) * tile
        sent = 4 * math.sqrt(cells) * per_edge if count > 1 else 0
        waiting = sent / BANDWIDTH + (8 + 4 * math.log2(count)) * LATENCY if count > 1 else 0
        step = cells / rate + waiting
        rows.append(
            [
                count,
                f"{1e3 * cells / rate:.4g}",
                f"{sent / 1e3:.0f}",
                f"{1e3 * waiting:.2f}",
                f"{SIDE**2 / rate / step / count:.0%}",
            ]
        )
    report.table(["Ranks", "Computing (ms)", "Sent (kB)", "Waiting (ms)", "Efficiency"], rows)
