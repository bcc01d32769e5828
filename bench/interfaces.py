"""What the Python package and the report cost."""

import shutil
import sys
import time

from playwright.sync_api import sync_playwright

from bench.peer import Peer
from bench.throughput import BUMP_ROUNDS, spread
from validation.report import Report
from validation.runs import OUTPUT, ROOT, Results, run


def python(report: Report, _: Peer | None) -> None:
    sys.path.append(str(ROOT / "build/python"))
    import shoal

    short = {"time.end": 0.25}

    def in_python() -> float:
        simulation = shoal.Simulation(ROOT / "bench/bump.toml", overrides=short, threads=1)
        start = time.perf_counter()
        while simulation.time < simulation.end:
            simulation.step(simulation.end)
        return time.perf_counter() - start

    def by_command() -> float:
        return float(run("bench/bump.toml", "bench", short, threads=1).summary["solver_seconds"])

    # The difference sought is less than the machine's drift, so the rounds are many and short.
    ours, theirs = zip(*((in_python(), by_command()) for _round in range(81)), strict=True)
    report.table(
        ["Time of step() in a Python loop against the command's", ""],
        [
            ["Round by round", spread([a / b for a, b in zip(ours, theirs, strict=True)], 2)],
            ["Best against best", f"{min(ours) / min(theirs):.2f}"],
        ],
    )


def report_page(report: Report, _: Peer | None) -> None:
    """Uses the validation's run of Malpasset, if there is one."""
    results = Results(OUTPUT / "malpasset-10")
    if not (results.folder / "summary.json").exists():
        run("validation/malpasset.toml", "malpasset-10")
    path = results.folder / "report.html"
    seconds = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for _round in range(BUMP_ROUNDS):
            page = browser.new_page()
            page.goto(path.as_uri())
            page.wait_for_selector("body[data-ready]")
            seconds.append(float(page.get_attribute("body", "data-ready") or "nan") / 1000)
            thinned = "thinned" in page.inner_text("#warnings")
            page.close()
    summary = results.summary
    report.table(
        ["Malpasset at 10 m", ""],
        [
            [
                "The whole run against its solver",
                f"{summary['wall_seconds']:.0f} s / {summary['solver_seconds']:.0f} s",
            ],
            ["Its report", f"{path.stat().st_size / 1e6:.1f} MB, {'thinned' if thinned else 'not thinned'}"],
            ["Seconds until that is drawn", spread(seconds, 2)],
        ],
    )
