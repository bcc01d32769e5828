import json
import math
from pathlib import Path

import pytest

# Half a period of a standing wave, whose crest at the eastern end is exactly as high as the trough was deep.
SEICHE = f"""
grid = {{ x = [0, 100], y = [0, 1], cells = [48, 1] }}
terrain.bed = -1
initial.level = {{ formula = "1e-5 * cos(pi * x / 100)" }}
gauge = [{{ name = "east", x = 75, y = 0.5 }}]
time.end = {1.2 * 100 / math.sqrt(9.81)}
"""
DAM = """
grid = { x = [0, 100], y = [0, 2], cells = [200, 1] }
terrain.bed = 0
initial.depth = { formula = "x < 20" }
gauge = [{ name = "near", x = 40, y = 1 }, { name = "far", x = 95, y = 1 }]
time.end = 8
output.wet_depth = 0.05
"""


def study(shoal, case, *arguments):
    Path("c.toml").write_text(case)
    text = shoal("converge", "c.toml", "--quiet", "--overwrite", *arguments)
    return text, {
        item["name"]: item
        for item in json.loads(Path("c_convergence/convergence.json").read_text())["quantities"]
    }


@pytest.mark.parametrize("ratio", [2, 1.5])
def test_a_smooth_wave_converges_and_the_estimate_covers_the_error(shoal, ratio):
    text, found = study(shoal, SEICHE, "--ratio", ratio)
    peak = found["peak level at east"]
    error = abs(peak["values"][2] - 1e-5 * math.sqrt(0.5))
    assert 1.5 < peak["order"] < 3.2
    assert error <= peak["error"] <= 5 * error
    assert "converges at order" in text
    assert found["flooded area"]["trend"] == "unchanged"
    assert "output.arrival_rise" in found["arrival at east"]["verdict"]


def test_a_dam_break_says_plainly_what_has_no_value(shoal):
    text, found = study(shoal, DAM)
    # Ritter's solution is 5 cm deep where x / t = 2 √g - 3 √(0.05 g).
    speed = 2 * math.sqrt(9.81) - 3 * math.sqrt(0.05 * 9.81)
    assert found["arrival at near"]["values"][2] == pytest.approx(20 / speed, rel=0.03)
    assert found["flooded area"]["values"][2] == pytest.approx(2 * 8 * speed, rel=0.03)
    assert found["arrival at far"]["values"] == [None] * 3
    assert "the water does not get there on any grid" in text
    assert all(Path("c_convergence", name, "report.html").exists() for name in ("coarse", "medium", "fine"))


def test_what_does_not_converge_gets_no_estimate(shoal):
    # A pit narrower than any cell holds a share of each that doubles with each grid.
    pit = "terrain.bed=[0, { add = { formula = '-0.01 / (0.001 + abs(x - 10))^2' } }]"
    text, found = study(shoal, DAM, "--set", pit, "--set", "gauge[0].x=10", "--set", "time.end=1e-3")
    assert found["peak level at near"]["trend"] == "diverges"
    assert "error" not in found["peak level at near"]
    assert "does not converge" in text
