"""python -m bench [--peer COMMAND] [--rounds N]"""

import argparse
import subprocess
from statistics import median

from validation.runs import run


def peer_speed(command: str) -> float:
    output = subprocess.run(command, shell=True, check=True, capture_output=True, text=True).stdout
    return float(output.split()[-1])


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m bench")
    parser.add_argument(
        "--peer", help="runs the bump on one core, and prints its cell updates per second last"
    )
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    ratios = []
    for _ in range(arguments.rounds):
        summary = run("bench/bump.toml", "bump", threads=1).summary
        speed = summary["cell_updates_per_second"]
        print(
            f"{speed / 1e6:.1f} million cell updates/s, {summary['memory_bytes'] / summary['cells']:.0f} bytes a cell"
        )
        if arguments.peer:
            ratios.append(speed / peer_speed(arguments.peer))
    if ratios:
        print(f"{median(ratios):.1f} times the peer ({min(ratios):.1f} to {max(ratios):.1f})")


main()
