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

    ratios = []
    for _round in range(BUMP_ROUNDS):
        simulation = shoal.Simulation(ROOT / "bench/bump.toml", threads=1)
        start = time.perf_counter()
        while simulation.time < simulation.end:
            simulation.step(simulation.end)
        seconds = time.perf_counter() - start
        ratios.append(seconds / run("bench/bump.toml", "bench", threads=1).summary["solver_seconds"])
    report.table(
        ["The bump", ""], [["Time of step() in a Python loop against the command's", spread(ratios, 2)]]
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
