"""A case as the core takes it: TOML, with each array in a file."""

import datetime
import json
import os
import re
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from shoal import _core
from shoal._arrays import Arrays

Case = str | os.PathLike[str] | Mapping[str, Any]

FIELDS = re.compile(r"terrain\.bed|initial\..*|physics\.manning|infiltration\..*|earthquake\.uplift")
WEATHER = re.compile(r"rain\.rate|wind\..*|air\.pressure")


class CaseWarning(UserWarning):
    """Something in a case that may not be meant."""


def warn_of(messages: list[str]) -> None:
    for message in messages:
        warnings.warn(message, CaseWarning, stacklevel=3)


def _nested(case: Mapping[str, Any]) -> dict[str, Any]:
    """A copy in which dotted keys have become tables."""
    result: dict[str, Any] = {}
    for key, value in case.items():
        table, dot, rest = key.partition(".")
        if dot or isinstance(value, Mapping):
            result.setdefault(table, {}).update({rest: value} if dot else value)
        else:
            result[key] = value
    return result


def _inner(key: str, member: str) -> str:
    """A layer's arrays are of its field's kind, but for those that hold points or times."""
    if member in ("within", "times", "x", "y"):
        return f"the {member} of {key}"
    return key if "." in key else f"{key}.{member}"


def _toml(value: Any, key: str, arrays: Arrays) -> str:
    """`key` is that of the table and its member, however deep the value lies within that."""
    if hasattr(value, "dims") or (hasattr(value, "index") and hasattr(value, "to_xarray")):
        return _toml(arrays.labelled(value, key), key, arrays)
    if isinstance(value, np.ndarray) and value.ndim > 0:
        gridded = FIELDS.fullmatch(key) or (WEATHER.fullmatch(key) and value.shape[1:] != (2,))
        return _toml(arrays.plain(value, key) if gridded else list(value), key, arrays)
    if isinstance(value, Mapping):
        members = [
            f"{_toml(str(name), key, arrays)} = {_toml(item, _inner(key, name), arrays)}"
            for name, item in value.items()
            if item is not None
        ]
        return "{ " + ", ".join(members) + " }"
    if isinstance(value, list | tuple | range):
        return "[" + ", ".join(_toml(item, key, arrays) for item in value) + "]"
    if isinstance(value, np.datetime64):
        return f'"{np.datetime_as_string(value, "us")}"'
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, datetime.date):
        return f'"{value.isoformat()}"'
    if isinstance(value, str | os.PathLike):
        return json.dumps(os.fspath(value), ensure_ascii=False).replace("\x7f", "\\u007f")
    if isinstance(value, bool | int | float):
        return repr(value).lower()
    raise _core.InputError(
        f"{key} holds a {type(value).__name__}; give a number, text, a list, a dict or an array"
    )


def source_of(case: Case, overrides: Mapping[str, Any], folder: Path) -> _core.CaseSource:
    """Arrays are saved in the folder."""
    tables = _nested(case) if isinstance(case, Mapping) else {}
    grid = {**tables.get("grid", {}), **_nested(overrides).get("grid", {})}
    arrays = Arrays(folder, grid)
    lines = [
        f"{_toml(key, key, arrays)} = {_toml(value, key, arrays)}"
        for key, value in tables.items()
        if value is not None
    ]
    settings = [f"{key}={_toml(value, key, arrays)}" for key, value in overrides.items()]
    settings += [f"grid.{key}={_toml(value, 'grid', arrays)}" for key, value in arrays.implied.items()]
    if isinstance(case, Mapping):
        return _core.CaseSource(Path("case"), settings, "\n".join(lines))
    return _core.CaseSource(Path(case), settings, None)
