"""Runs the command as a user does, each test in a folder of its own."""

import os
import subprocess
from pathlib import Path

import pytest

from validation.runs import COMMAND, Results


class Shoal:
    command = COMMAND

    def __call__(self, *arguments, code=0, launcher=(), **options):
        """Returns both streams."""
        done = subprocess.run(
            [*launcher, COMMAND, *map(str, arguments)],
            capture_output=True,
            text=True,
            errors="replace",
            timeout=300,
            **options,
        )
        assert done.returncode == code, done.stdout + done.stderr
        return done.stdout + done.stderr

    def run(self, case, *settings, out="out", flags=("--overwrite",), **options):
        Path("case.toml").write_text(case)
        sets = [word for setting in settings for word in ("--set", setting)]
        self.output = self("run", "case.toml", "--quiet", "--out", out, *flags, *sets, **options)
        return Results(Path(out).absolute())

    def refusal(self, case, *settings):
        self.run(case, *settings, code=2)
        return self.output


@pytest.fixture
def shoal(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(COMMAND).parent}{os.pathsep}{os.environ['PATH']}")
    return Shoal()
