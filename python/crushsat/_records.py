"""Values on their way to and from the library, which takes and gives JSON."""

import json
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, NoReturn, TypeAlias

Cell: TypeAlias = tuple[int, int]
"""A row and a column, counted from 1 at the top left."""

Swap: TypeAlias = tuple[Cell, Cell]
"""The two cells that a move exchanges."""


class Record:
    """A JSON object of the library's, with its keys as attributes. `vars` gives them as a dict."""

    _shown: ClassVar[tuple[str, ...]]

    def __init__(self, keys: Mapping[str, Any]) -> None:
        vars(self).update(keys)
        if "swaps" in keys:
            vars(self)["swaps"] = [swap_of(swap) for swap in keys["swaps"]]

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"{type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        values = ((name, getattr(self, name)) for name in self._shown)
        shown = ", ".join(f"{name}={value!r}" for name, value in values if value is not None)
        return f"{type(self).__name__}({shown})"


def swap_of(keys: Mapping[str, Any]) -> Swap:
    return tuple(keys["from"]), tuple(keys["to"])


def to_json(value: object) -> str:
    """JSON for lists, arrays, data frames and results, nested in any way."""
    try:
        text = json.dumps(value, default=_plain)
        if "NaN" in text:
            # JSON has no NaN, and an array means by it that nothing is there.
            text = json.dumps(json.loads(text, parse_constant=lambda x: None if x == "NaN" else x))
        return text
    except RecursionError:
        raise ValueError("the lists are nested too deeply") from None


def _plain(value: Any) -> object:
    if isinstance(value, Record):
        return vars(value)
    if isinstance(value, Mapping):
        return dict(value)
    if type(value).__name__ == "NAType":  # pandas.NA
        return None
    if isinstance(value, bytes):
        return value.decode()
    if hasattr(value, "tolist"):
        return value.tolist()
    if hasattr(value, "__array__"):
        # A data frame, which would iterate over the names of its columns.
        return value.__array__()
    if isinstance(value, Iterable):
        return list(value)
    raise TypeError(f"expected a list, a string or a number, not {type(value).__name__}")
