import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from shoal import InputError
from shoal.bmi import RAIN, ShoalBmi

DEPTH = "land_surface_water__depth"


@pytest.fixture
def case(shoal):
    Path("case.toml").write_text(
        "grid = { x = [0, 8], y = [10, 13], cells = [4, 3] }\n"
        "terrain.bed = 1\ntime.end = 100\noutput.interval = 10\n"
    )
    return "case.toml"


def test_passes_the_bmi_tester(case, tmp_path):
    command = [
        Path(sys.executable).with_name("bmi-test"),
        "shoal.bmi:ShoalBmi",
        "--config-file",
        case,
        "--root-dir",
        tmp_path,
    ]
    # Its tests must find their own fixtures, above the folder that holds them.
    done = subprocess.run(
        command,
        capture_output=True,
        text=True,
        env=os.environ | {"PYTEST_ADDOPTS": "--confcutdir=/ -p no:cacheprovider"},
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert "passed" in done.stdout


def test_a_hydrological_model_drives_it(case):
    model = ShoalBmi()
    model.initialize(case)
    assert list(model.get_grid_shape(0, np.empty(2, int))) == [3, 4]
    assert list(model.get_grid_origin(0, np.empty(2))) == [10.5, 1]
    depth = model.get_value_ptr(DEPTH)
    model.set_value(RAIN, np.full(12, 1e-4))
    model.update()
    assert model.get_current_time() == 10
    assert depth == pytest.approx(1e-3)
    model.get_value_ptr(RAIN)[:] = 0
    depth += 0.5
    model.update_until(25)
    assert model.get_value("land_surface_water_surface__elevation", np.empty(12)) == pytest.approx(1.501)
    with pytest.raises(InputError, match="column 1, row 1"):
        model.set_value_at_indices(DEPTH, np.array([5]), np.array([-1.0]))
    assert depth == pytest.approx(0.501)
    model.finalize()
