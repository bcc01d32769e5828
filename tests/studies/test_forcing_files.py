"""Rain, gauges, land use, inflows and faults, from the files that people have."""

import json
from pathlib import Path

import netCDF4
import numpy as np
import pytest
from rasterio.warp import transform

from validation.runs import rows_of

# A square kilometre and a half in UTM zone 31, whose middle meridian is 3° E.
PLAIN = """
grid = { x = [499500, 501000], y = [5540000, 5541000], cell_size = 100, crs = "EPSG:32631" }
terrain.bed = 0
physics.manning = 0.05
time.end = 7200
output = { times = [], precision = "double" }
"""
AREA = 1.5e6


def degrees(points):
    return [
        list(point)
        for point in zip(*transform("EPSG:32631", "EPSG:4326", *zip(*points, strict=True)), strict=True)
    ]


def write_features(name, *features):
    collection = [
        {"type": "Feature", "properties": properties, "geometry": {"type": kind, "coordinates": coordinates}}
        for kind, coordinates, properties in features
    ]
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": collection}))


def box(west, east):
    return [degrees([(west, 5539000), (east, 5539000), (east, 5542000), (west, 5542000), (west, 5539000)])]


def write_rain(
    time_name="time",
    units="hours since 2020-01-01",
    times=(0, 1, 2),
    unit="mm h-1",
    north_first=False,
    kind="f8",
):
    """0, 10 and 20 mm/h, times a factor that rises northwards through 1 in the grid's middle."""
    latitudes = np.linspace(49.9, 50.1, 21)[:: -1 if north_first else 1]
    with netCDF4.Dataset("rain.nc", "w") as file:
        for name, values, text, code in (
            (time_name, times, units, kind),
            ("lat", latitudes, "degrees_north", "f4"),
            ("lon", np.linspace(2.9, 3.1, 11), "degrees_east", "f4"),
        ):
            file.createDimension(name, len(values))
            file.createVariable(name, code, name)[:] = values
            file[name].units = text
        factor = 1 + 5 * (latitudes - degrees([(500250, 5540500)])[0][1])
        file.createVariable("rain", "f8", (time_name, "lat", "lon"))[:] = np.multiply.outer(
            [0, 10, 20], np.outer(factor, np.ones(11))
        )
        file["rain"].units = unit


def fallen(results):
    return results.summary["volume"]["rain"] / AREA * 1000


def test_one_storm_in_any_unit_and_in_none(shoal):
    for rate, unit in ((36, "mm/h"), (864, "mm/day"), (1e-5, "m/s"), (0.01, "kg m-2 s-1")):
        assert fallen(shoal.run(PLAIN, f"rain={{ rate = {rate}, unit = '{unit}' }}")) == pytest.approx(
            72, rel=1e-12
        )
    assert "rain.unit: missing; give a length over a time" in shoal.refusal(PLAIN, "rain.rate=36")
    assert "rain.unit: found 'mm'" in shoal.refusal(PLAIN, "rain={ rate = 36, unit = 'mm' }")


def test_a_hyetograph_in_steps(shoal):
    Path("rain.csv").write_text("Time (min),Rain (mm/h)\n0,0\n30,10\n60,30\n120,0\n")
    for timing, total in (("instant", 27.5), ("from", 35), ("until", 20)):
        assert fallen(
            shoal.run(PLAIN, f"rain={{ rate = 'rain.csv', unit = 'mm/h', timing = '{timing}' }}")
        ) == pytest.approx(total, rel=1e-12)
    assert "the file is in mm/h, which is not the case's `unit`" in shoal.refusal(
        PLAIN, "rain={ rate = 'rain.csv', unit = 'mm/day' }"
    )


@pytest.mark.parametrize(
    "form",
    [
        {},
        {"time_name": "t", "units": "hours"},
        {
            "time_name": "valid_time",
            "units": "seconds since 1970-01-01",
            "times": 1577836800 + 3600 * np.arange(3),
            "kind": "i8",
            "north_first": True,
        },
        {"units": "minutes since 2020-01-01T01:00:00+01:00", "times": (0, 60, 120)},
    ],
)
def test_rain_in_degrees_falls_in_full_on_projected_terrain(shoal, form):
    write_rain(**form)
    results = shoal.run(
        PLAIN,
        "rain={ rate = 'rain.nc', unit = 'mm/h' }",
        "time.start=2020-01-01",
        "infiltration={ rate = 1, unit = 'm/h' }",
    )
    assert shoal.output == ""
    assert fallen(results) == pytest.approx(20, rel=1e-4)
    taken = results.map("infiltrated")
    assert taken[-1, 0] / taken[0, 0] == pytest.approx(1 + 5 * 900 / 111200, abs=2e-3)


def test_gridded_rain_is_placed_in_time_or_refused(shoal):
    write_rain()
    rain = "rain={ rate = 'rain.nc', unit = 'mm/h', timing = 'until' }"
    assert fallen(
        shoal.run(PLAIN, rain, "time.start=2020-01-01T01:00:00", "time.end=2020-01-01T02:00:00")
    ) == pytest.approx(20, rel=1e-4)
    assert "and so miss the run; check time.start" in shoal.refusal(PLAIN, rain, "time.start=2021-01-01")
    assert "the file is in mm h-1" in shoal.refusal(PLAIN, rain, "rain.unit=m/s")
    with netCDF4.Dataset("rain.nc", "a") as file:
        file["rain"][2] = np.nan
    assert "`fill` gives the gaps of a file a value" in shoal.refusal(PLAIN, rain)
    assert fallen(shoal.run(PLAIN, rain, "rain.rate={ file = 'rain.nc', fill = 0 }")) == pytest.approx(
        10, rel=1e-4
    )


@pytest.mark.parametrize(
    "text",
    [
        "name,x,y\nBrücke,499650.5,5540250\nMühle,500850,5540750\n".encode(),
        "Pegel 2024\r\n\r\nNAME;Easting;Northing\r\n"
        "Brücke;499650,5;5540250\r\n\r\nMühle;500850;5540750\r\n".encode("cp1252"),
        'Y\tX\tStation ID\r5540250\t499650.5\t"Brücke"\r5540750\t500850\tMühle\r'.encode("utf-16"),
        "499650.5 5540250 Brücke\n500850 5540750 Mühle\n".encode("utf-8-sig"),
        "lat,lon,name\n{0[1]},{0[0]},Brücke\n{1[1]},{1[0]},Mühle\n".format(
            *degrees([(499650.5, 5540250), (500850, 5540750)])
        ).encode(),
    ],
)
def test_a_list_of_gauges_reads_however_it_was_saved(shoal, text):
    Path("gauges.csv").write_bytes(text)
    found = shoal.run(PLAIN, "gauge=gauges.csv").summary["gauges"]
    assert [gauge["name"] for gauge in found] == ["Brücke", "Mühle"]
    assert [(gauge["x"], gauge["y"]) for gauge in found] == [
        pytest.approx(point, abs=1e-3) for point in ((499650.5, 5540250), (500850, 5540750))
    ]


def test_doubtful_lists_of_gauges_name_their_cure(shoal):
    Path("g.csv").write_text("1,499650,5540250\n")
    assert "x_column" in shoal.refusal(PLAIN, "gauge=g.csv")
    assert (
        shoal.run(PLAIN, "gauge=[{ file = 'g.csv', x_column = 2, y_column = 3 }]").summary["gauges"][0]["x"]
        == 499650
    )
    Path("g.csv").write_text("name,x,y\nfar,1,2\n")
    assert '"far" at (1, 2) lies outside the grid, which covers x = 499500 to 501000' in shoal.refusal(
        PLAIN, "gauge=g.csv"
    )
    Path("g.csv").write_bytes("name,x,y\nŁódź,499650,5540250\n#2,499650,5540350\n".encode("cp1250"))
    shoal.run(PLAIN, "gauge=g.csv")
    assert "is read as Windows-1252" in shoal.output and "g.csv:3: this row is skipped" in shoal.output
    assert (
        shoal.run(PLAIN, "gauge=[{ file = 'g.csv', encoding = 'CP1250' }]").summary["gauges"][0]["name"]
        == "Łódź"
    )


def test_no_gauge_is_taken_for_a_heading(shoal):
    Path("g.csv").write_text('T1,499650,5540250\n"two\nlines",499750,5540250\nTime Square,499850,5540250\n')
    found = shoal.run(PLAIN, "gauge=g.csv").summary["gauges"]
    assert [gauge["name"] for gauge in found] == ["T1", "two\nlines", "Time Square"]


def test_gauges_sections_and_inflows_come_from_vector_files(shoal):
    points = degrees([(499650, 5540250), (499750, 5540750)])
    write_features(
        "points.geojson",
        *(("Point", point, {"Name": name}) for point, name in zip(points, "ab", strict=True)),
    )
    write_features(
        "lines.geojson", ("LineString", degrees([(500000, 5541500), (500000, 5539000)]), {"name": "=weir"})
    )
    Path("flows.csv").write_text("time,b,a\n0,0,1\n7200,4,1\n")
    results = shoal.run(
        PLAIN,
        "gauge=points.geojson",
        "section=lines.geojson",
        "inflow=[{ file = 'points.geojson', discharge = 'flows.csv' }]",
    )
    assert results.summary["volume"]["inflow"] == pytest.approx(7200 * 3, rel=1e-12)
    assert results.gauge("b")[1][-1] > results.gauge("a")[1][-1] > 0
    last = rows_of(results.folder / "sections.csv")[-1]
    assert last["section"] == "'=weir"
    assert float(last["volume"]) == pytest.approx(results["depth"][-1, :, 5:].sum() * 1e4, rel=1e-11)


def test_land_use_and_buildings_come_from_attributes(shoal):
    write_features(
        "use.geojson",
        ("Polygon", box(499400, 499800), {"use": "wood", "height": 7.5}),
        ("Polygon", box(500500, 500700), {"use": "road", "height": 2}),
    )
    for layer, wanted in {
        "{ add = { file = 'use.geojson', attribute = 'height' } }": [8.5, 1, 3],
        "{ file = 'use.geojson', attribute = 'use', classes = { wood = 4, road = 5 } }": [4, 1, 5],
        "{ value = 9, within = { file = 'use.geojson', where = \"use = 'road'\" } }": [1, 1, 9],
    }.items():
        assert list(shoal.run(PLAIN, f"terrain.bed=[1, {layer}]")["bed"][4, [2, 3, 10]]) == wanted
    assert 'give it a number with classes = { "road" = ... }' in shoal.refusal(
        PLAIN, "terrain.bed=[1, { file = 'use.geojson', attribute = 'use', classes = { wood = 4 } }]"
    )
    for k, west in enumerate((499500, 500900)):
        Path(f"house{k}.csv").write_text(
            f"{west},5540000\n{west + 100},5540000\n{west + 100},5540200\n{west},5540200\n"
        )
    assert shoal.run(PLAIN, "terrain.bed=[0, { add = 3, within = 'house*.csv' }]")["bed"].sum() == 12


def test_a_table_of_subfaults_lifts_as_its_faults_do(shoal):
    sea = """
    grid = { x = [176, 184], y = [-40, -34], cell_size = 0.25, crs = "EPSG:4326" }
    terrain.bed = 0
    time.end = 1
    output.precision = "double"
    """
    shared = "reference = 'centroid', length = 5e4, width = 3e4"
    faults = [
        f"{{ x = {x}, y = -37, depth = 2e4, slip = {slip}, rake = 80, strike = 200, dip = 15, {shared} }}"
        for x, slip in ((179.8, 3), (180.4, 5))
    ]
    wanted = shoal.run(sea, f"earthquake.fault=[{', '.join(faults)}]")["bed"]
    assert wanted.max() > 0.5
    Path("faults.txt").write_text(
        "# outline\n179 -36 5\n181 -38 30\n#Lat. Lon. depth slip(cm) rake strike dip\n"
        "-37 179.8 20 300 80 200 15\n-37 -179.6 20 500 80 200 15\n"
    )
    assert "faults.txt:5: depth is 20; the fault would stand out of the ground" in shoal.refusal(
        sea, f"earthquake.fault=[{{ file = 'faults.txt', {shared} }}]"
    )
    found = shoal.run(
        sea, f"earthquake.fault=[{{ file = 'faults.txt', units.depth = 'km', {shared} }}]", out="table"
    )
    assert found["bed"] == pytest.approx(wanted, abs=1e-9)
    assert shoal.run(sea, "earthquake.uplift={ file = 'table/results.nc', variable = 'bed' }")[
        "bed"
    ] == pytest.approx(wanted, abs=1e-9)
