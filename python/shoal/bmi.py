"""The Basic Model Interface 2.0 of CSDMS, by which other models drive Shoal."""

from typing import Any, NoReturn

import numpy as np
from bmipy import Bmi
from numpy.typing import NDArray

from shoal._core import InputError
from shoal._simulation import Array, Simulation

RAIN = "atmosphere_water__rainfall_volume_flux"
# The quantity and the units of each name. The inputs are written in this order.
STATE = {
    "land_surface__elevation": ("bed", "m"),
    "land_surface_water__depth": ("depth", "m"),
    "land_surface_water_surface__elevation": ("level", "m"),
    "land_surface_water_flow__x_component_of_velocity": ("velocity_x", "m s-1"),
    "land_surface_water_flow__y_component_of_velocity": ("velocity_y", "m s-1"),
}
MAXIMA = {"land_surface_water__time_max_of_depth": ("max_depth", "m")}


class ShoalBmi(Bmi):
    """Its configuration file is a case file, and one update is that case's `output.interval`.

    What is written through `get_value_ptr` takes effect at the next update.
    """

    def __init__(self) -> None:
        self._running: Simulation | None = None
        self._values: dict[str, Array] = {}
        self._known: dict[str, Array] = {}  # as they were when last read or written

    @property
    def _simulation(self) -> Simulation:
        if self._running is None:
            raise InputError("the model is not running; call initialize first")
        return self._running

    def initialize(self, config_file: str) -> None:
        self._running = Simulation(config_file)
        size = self.get_grid_size(0)
        self._values = {name: np.zeros(size) for name in (*STATE, *MAXIMA, RAIN)}
        self._known = {RAIN: np.zeros(size)}
        self._read()

    def _read(self) -> None:
        for name, (quantity, _) in (STATE | MAXIMA).items():
            self._values[name][:] = self._known[name] = self._simulation.read(quantity).ravel()

    def _write(self, always: str = "") -> None:
        """Only the cells that the caller changed, since a new depth changes the level too."""
        try:
            for name in self.get_input_var_names():
                given, known = self._values[name], self._known[name]
                changed = (given != known) & ~(np.isnan(given) & np.isnan(known))
                if name == RAIN and (changed.any() or name == always):
                    self._simulation.set_rain(given.reshape(self._simulation.shape))
                    self._known[RAIN] = given.copy()
                elif changed.any():
                    present = self._simulation.read(STATE[name][0])
                    setattr(
                        self._simulation,
                        STATE[name][0],
                        np.where(changed, given, present.ravel()).reshape(present.shape),
                    )
        finally:
            self._values[RAIN][:] = self._known[RAIN]
            self._read()

    def update(self) -> None:
        self.update_until(self.get_current_time() + self.get_time_step())

    def update_until(self, time: float) -> None:
        self._write()
        try:
            self._simulation.run_until(time)
        finally:
            self._read()

    def finalize(self) -> None:
        self._running = None
        self._values = {}
        self._known = {}

    def get_component_name(self) -> str:
        return "Shoal"

    def get_input_var_names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (*STATE, RAIN)

    def get_output_var_names(self) -> tuple[str, ...]:  # type: ignore[override]
        return (*STATE, *MAXIMA)

    def get_input_item_count(self) -> int:
        return len(self.get_input_var_names())

    def get_output_item_count(self) -> int:
        return len(self.get_output_var_names())

    def get_var_grid(self, name: str) -> int:
        self.get_value_ptr(name)
        return 0

    def get_var_type(self, name: str) -> str:
        return str(self.get_value_ptr(name).dtype)

    def get_var_units(self, name: str) -> str:
        self.get_value_ptr(name)
        return "m s-1" if name == RAIN else (STATE | MAXIMA)[name][1]

    def get_var_itemsize(self, name: str) -> int:
        return self.get_value_ptr(name).itemsize

    def get_var_nbytes(self, name: str) -> int:
        return self.get_value_ptr(name).nbytes

    def get_var_location(self, name: str) -> str:
        self.get_value_ptr(name)
        return "node"

    def get_current_time(self) -> float:
        return self._simulation.time

    def get_start_time(self) -> float:
        return 0.0

    def get_end_time(self) -> float:
        return self._simulation.end

    def get_time_units(self) -> str:
        return "s"

    def get_time_step(self) -> float:
        return self._simulation._stepper.interval

    def get_value_ptr(self, name: str) -> NDArray[Any]:
        if name not in self._values:
            names = ", ".join((*STATE, *MAXIMA, RAIN))
            raise InputError(f"there is no variable {name!r}; call initialize, and choose from {names}")
        return self._values[name]

    def get_value(self, name: str, dest: NDArray[Any]) -> NDArray[Any]:
        dest[...] = self.get_value_ptr(name).reshape(dest.shape)
        return dest

    def get_value_at_indices(self, name: str, dest: NDArray[Any], inds: NDArray[np.int_]) -> NDArray[Any]:
        dest[:] = self.get_value_ptr(name)[inds]
        return dest

    def set_value(self, name: str, src: NDArray[Any]) -> None:
        self.set_value_at_indices(name, np.arange(self.get_grid_size(0)), np.ravel(src))

    def set_value_at_indices(self, name: str, inds: NDArray[np.int_], src: NDArray[Any]) -> None:
        if name in MAXIMA:
            raise InputError(f"{name} is an output only")
        self.get_value_ptr(name)[inds] = src
        self._write(always=name)

    def _check(self, grid: int) -> Simulation:
        if grid != 0:
            raise InputError(f"there is no grid {grid}; the only one is 0")
        return self._simulation

    def get_grid_rank(self, grid: int) -> int:
        return len(self._check(grid).shape)

    def get_grid_size(self, grid: int) -> int:
        return int(np.prod(self._check(grid).shape))

    def get_grid_type(self, grid: int) -> str:
        self._check(grid)
        return "uniform_rectilinear"

    def get_grid_shape(self, grid: int, shape: NDArray[np.int_]) -> NDArray[np.int_]:
        shape[:] = self._check(grid).shape
        return shape

    def get_grid_spacing(self, grid: int, spacing: Array) -> Array:
        cells = self._check(grid)._stepper.grid
        spacing[:] = cells.cell_height, cells.cell_width
        return spacing

    def get_grid_origin(self, grid: int, origin: Array) -> Array:
        origin[:] = self._check(grid).y[0], self._simulation.x[0]
        return origin

    def get_grid_x(self, grid: int, x: Array) -> Array:
        x[:] = self._check(grid).x
        return x

    def get_grid_y(self, grid: int, y: Array) -> Array:
        y[:] = self._check(grid).y
        return y

    def get_grid_node_count(self, grid: int) -> int:
        return self.get_grid_size(grid)

    def _for_other_grids(self, *arguments: Any, **named: Any) -> NoReturn:
        raise NotImplementedError("the grid is uniform and has two dimensions")

    get_grid_z = get_grid_edge_count = get_grid_face_count = get_grid_edge_nodes = _for_other_grids
    get_grid_face_edges = get_grid_face_nodes = get_grid_nodes_per_face = _for_other_grids
