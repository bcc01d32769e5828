"""What was written against the first release, and stored with it, still works.

release-1.tar.xz holds that release's examples, its pages on the two APIs, and folders that its command wrote.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest

from validation.runs import Results


@pytest.fixture(autouse=True)
def released(shoal):
    shutil.unpack_archive(Path(__file__).with_name("release-1.tar.xz"))


def test_its_case_files_run(shoal):
    examples = sorted(Path("examples").glob("*.toml"))
    assert len(examples) == 10
    for example in examples:
        results = shoal.run(example.read_text(), "time.end=0.01", "output={}")
        assert results.summary["status"] == "completed"


@pytest.mark.parametrize("name", ["double", "single", "killed"])
def test_its_folders_open_whole_and_go_on(shoal, name):
    folder = Path("stored", name)
    case = (folder / "case.toml").read_text()
    if name != "killed":
        shoal("report", folder)
        assert (folder / "report.html").stat().st_size > 10_000
        stored = Results(folder)["depth"]
    gauges = (folder / "gauges.csv").read_text().splitlines()[:5]

    resumed = shoal.run(case, "time.end=3", out=folder, flags=["--resume"])
    assert "starts from the beginning" not in shoal.output
    whole = shoal.run(case, "time.end=3")
    assert (folder / "gauges.csv").read_text().splitlines()[:5] == gauges
    if name != "killed":
        assert np.array_equal(resumed["depth"][: len(stored) - 1], stored[:-1], equal_nan=True)
    assert list(resumed["time"]) == list(whole["time"])
    assert list(resumed.section("across")[0]) == list(whole.section("across")[0])
    # Not bit for bit, since another processor rounds otherwise and the scheme may have been corrected.
    for ours, theirs in (
        (resumed["depth"], whole["depth"]),
        (resumed.map("max_depth"), whole.map("max_depth")),
    ):
        assert np.nanmean(abs(ours - theirs)) < 1e-3
    assert resumed.summary["volume"] == pytest.approx(whole.summary["volume"], rel=0.01, abs=1e-7)
