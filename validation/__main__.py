"""python -m validation [NAME]... [--figures DIR]"""

import argparse
from collections.abc import Callable
from pathlib import Path

from validation import beach, examples, island, malpasset, smooth, swashes
from validation.report import Report
from validation.runs import OUTPUT

STUDIES: dict[str, Callable[[Report], None]] = {
    "examples": examples.draw,
    "swashes": swashes.validate,
    "smooth": smooth.validate,
    "beach": beach.validate,
    "island": island.validate,
    "malpasset": malpasset.validate,
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m validation")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(STUDIES)} (default: all)")
    parser.add_argument("--figures", type=Path, default=OUTPUT / "figures", help="where the plots go")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in STUDIES]:
        parser.error(f"there is no {unknown[0]}; choose from {', '.join(STUDIES)}")
    report = Report(arguments.figures)
    for name in arguments.names or STUDIES:
        print(f"\n## {name}", flush=True)
        STUDIES[name](report)
    print(f"\n{report.misses} misses. The plots are in {report.figures}")
    return 1 if report.misses else 0


raise SystemExit(main())
