"""Arrays in a case, saved as the rasters and series that a case file would name."""

import hashlib
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from shoal._core import InputError

X_NAMES = ("x", "lon", "longitude", "easting")
Y_NAMES = ("y", "lat", "latitude", "northing")
ON_PIXELS = ("terrain.bed", "physics.manning", "initial.level")


def as_floats(values: Any) -> NDArray[np.float64]:
    """With NaN for what is masked."""
    if isinstance(values, np.ma.MaskedArray):
        values = np.where(values.mask, np.nan, values.data)
    return np.ascontiguousarray(values, dtype=np.float64)


def _crs_of(array: Any) -> str | None:
    for holder in (array, *array.coords.values()):
        for name in ("crs_wkt", "spatial_ref", "crs"):
            if name in holder.attrs:
                return str(holder.attrs[name])
    return None


class Arrays:
    def __init__(self, folder: Path, grid: Mapping[str, Any]) -> None:
        self.folder = folder
        self.grid = grid
        self.implied: dict[str, Any] = {}  # what the arrays add to the grid's keys

    def _saved(self, suffix: str, write: Callable[[Path], object]) -> Path:
        """Named by its content, so that it never replaces what another run reads."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=self.folder) as scratch:
            draft = Path(scratch) / f"array{suffix}"
            write(draft)
            with draft.open("rb") as file:
                name = hashlib.file_digest(file, "sha256").hexdigest()[:16]
            return draft.replace(self.folder.absolute() / f"{name}{suffix}")

    def plain(self, array: NDArray[Any], key: str) -> dict[str, Any]:
        """An array with a value for each cell of the grid, or each pixel under it, from the south-west."""
        values = np.atleast_2d(as_floats(array))
        if values.ndim != 2:
            raise InputError(
                f"{key} has {values.ndim} dimensions; give (rows, columns), or an xarray with times"
            )
        grid = {**self.grid, **self.implied}
        cells = list(values.shape[::-1])
        sizes = np.broadcast_to(grid.get("cell_size", np.nan), 2)
        on_pixels = bool(grid.get("subgrid")) and key in ON_PIXELS
        if on_pixels and grid["subgrid"] is not True:
            sizes = sizes / grid["subgrid"]
        elif on_pixels and not ("x" in grid and "y" in grid):
            raise InputError(
                f"{key} is an array of pixels of unknown size; give grid.x and grid.y, "
                "or for grid.subgrid their number along a cell's side"
            )
        for axis, count, size in zip("xy", cells, sizes, strict=True):
            if axis not in grid and np.isnan(size):
                raise InputError(
                    f"{key} is an array without coordinates; give grid.cell_size, or grid.x and grid.y"
                )
            if axis not in grid:
                grid[axis] = self.implied[axis] = [0, count * size]
        if "cells" not in grid and "cell_size" not in grid:
            grid["cells"] = self.implied["cells"] = cells
        wanted = (
            list(grid["cells"])
            if "cells" in grid
            else [round(np.ptp(grid[axis]) / size) for axis, size in zip("xy", sizes, strict=True)]
        )
        if cells != wanted and not on_pixels:
            raise InputError(
                f"{key} has the shape {values.shape}; give the grid's (rows, columns), {tuple(wanted[::-1])}"
            )
        if key == "terrain.bed" and "crs" not in grid:
            self.implied["crs"] = "local"
        return {
            "file": self._saved(".npy", lambda path: np.save(path, values)),
            "x": list(grid["x"]),
            "y": list(grid["y"]),
        }

    def labelled(self, array: Any, key: str) -> Any:
        """An xarray on (y, x) with or without times, or an xarray or pandas series on times alone."""
        if not hasattr(array, "dims"):
            array = array.to_xarray()
        if hasattr(array, "data_vars"):
            raise InputError(f"{key} holds several variables; choose one")
        x, y = (
            next((name for name in array.dims if str(name).lower() in names), None)
            for names in (X_NAMES, Y_NAMES)
        )
        if array.ndim == 1 and x is None and y is None:
            times = array[array.dims[0]].values
            if times.dtype.kind == "m":
                times = times / np.timedelta64(1, "s")
            return list(zip(times, array.values, strict=True))
        if x not in array.coords or y not in array.coords:
            raise InputError(
                f"{key} has the dimensions {array.dims}; give it coordinates named x and y, or lon and lat"
            )
        stored = array.reset_coords(drop=True).transpose(..., y, x).astype(np.float64).drop_encoding()
        kept = ("units", "_FillValue", "scale_factor", "add_offset")
        stored.attrs = {name: array.attrs[name] for name in kept if name in array.attrs}
        path = self._saved(".nc", stored.to_dataset(name="values").to_netcdf)
        return {
            "file": path,
            "variable": "values",
            "crs": _crs_of(array),
            "nodata": array.attrs.get("nodata"),
        }
