"""Another solver, run through a command of the user's."""

import shlex
import subprocess
from dataclasses import dataclass


@dataclass(frozen=True)
class Timing:
    seconds: float
    steps: int
    error: float


@dataclass(frozen=True)
class Peer:
    """`COMMAND CASE CELLS` runs on one core, and prints its solver seconds, steps and L1 error last."""

    command: str
    name: str

    def run(self, case: str, cells: int) -> Timing:
        line = [*shlex.split(self.command), case, str(cells)]
        seconds, steps, error = subprocess.run(
            line, check=True, capture_output=True, text=True
        ).stdout.split()[-3:]
        return Timing(float(seconds), int(steps), float(error))
