"""The results in other programs, and the examples on real terrain."""

import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import rasterio
import xarray as xr

GRIDS = {
    "EPSG:32756": ([382000, 382040], [6354000, 6354030], 10),
    "EPSG:27700": ([400000, 400040], [300000, 300030], 10),
    "EPSG:4326": ([178, 182], [-20, -17], 1),
    "local": ([0, 40], [0, 30], 10),
}


@pytest.mark.parametrize("crs", GRIDS)
def test_results_are_cf_and_lie_in_their_place_and_time(shoal, crs):
    x, y, size = GRIDS[crs]
    case = f"""
    title = '=1+1 "<b>é'
    grid = {{ x = {x}, y = {y}, cell_size = {size}, crs = "{crs}" }}
    terrain.bed = {{ formula = "(y > {y[1] - size}) - 2" }}
    initial.level = 0
    time = {{ start = 2011-03-11T14:46:24+09:00, end = 60 }}
    output.interval = 30
    """
    path = shoal.run(case).folder / "results.nc"
    checker = subprocess.run(
        [Path(sys.executable).with_name("compliance-checker"), "--test=cf:1.8", path],
        capture_output=True,
        text=True,
    )
    assert checker.returncode == 0, checker.stdout + checker.stderr
    with xr.open_dataset(path) as results:
        assert results.title == '=1+1 "<b>é'
        assert results.time[1] == np.datetime64("2011-03-11T05:46:54")
        assert results.depth.sel(x=x[0], y=y[1], method="nearest")[0] == 1
    for name in (f"netcdf:{path}:depth", path.with_name("max_depth.tif")):
        with rasterio.open(name) as file:
            assert list(file.bounds) == [x[0], y[0], x[1], y[1]]
            assert crs == "local" or f"EPSG:{file.crs.to_epsg()}" == crs
            assert list(file.read(1)[:, 0]) == [1, 2, 2]


def test_the_tsunami_reaches_sri_lanka_in_about_two_hours(shoal):
    shoal("example", "sumatra-tsunami")
    results = shoal.run(Path("sumatra-tsunami.toml").read_text(), "grid.cell_size=0.25", "output.times=[]")
    times, levels = results.gauge("off Sri Lanka")
    # 1060 km of water about 3800 m deep lie between the gauge and the fault.
    assert times[np.argmax(levels > 0.1)] == pytest.approx(1060e3 / np.sqrt(9.81 * 3800), rel=0.15)
    assert results.summary["volume"]["relative_error"] < 1e-10


def test_the_storm_gathers_in_the_valleys(shoal):
    shoal("example", "jacksboro-storm")
    results = shoal.run(
        Path("jacksboro-storm.toml").read_text(),
        "grid.x=[-84.3, -84.2]",
        "grid.y=[36.55, 36.62]",
        "output.times=[]",
    )
    west, east, south, north = np.radians(results.extent)
    area = 6371008.8**2 * (east - west) * (np.sin(north) - np.sin(south))
    volume = results.summary["volume"]
    assert volume["rain"] == pytest.approx(0.045 * area, rel=1e-6)
    assert volume["relative_error"] < 1e-10
    assert results["bed"][results.map("max_depth") > 0.5].mean() < results["bed"].mean() - 50
