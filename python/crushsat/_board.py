"""Boards: reading them, making them and showing them."""

import json
import os
import re
from collections.abc import Iterable
from typing import Any, NoReturn, Protocol, TypeAlias, Unpack

from . import _native
from ._keywords import BoardKeywords
from ._records import Record, Swap, swap_of, to_json

_MOST_CELLS_IN_REPR = 400
_FILE_NAME = re.compile(r".*\.(txt|csv|tsv|json|vxl|ini|prob|bpz)", re.IGNORECASE)


class _Array(Protocol):
    def __array__(self) -> Any: ...


BoardLike: TypeAlias = "Board | str | os.PathLike[str] | Iterable[Any] | _Array | Record"
"""A `Board`, the text of a board file, the `Path` of one, a list of rows, or an array."""


class Board:
    """A board, with its rules and the question asked of it.

    `source` is the text of a board file, the `Path` of one, a list of rows (strings, or lists of
    cells), a numpy array, another `Board`, or a `Replay`. Keywords override its settings. `str`
    gives it back as a board file, and a notebook draws it.

    >>> Board(["rg", "gr", "rg"], goal="clear")
    Board(['rg', 'gr', 'rg'], rules='paper', goal='clear')
    """

    width: int
    height: int
    rules: str
    moves: str
    run: int
    specials: str
    scoring: str
    playable: int | None
    swaps: int | None
    """The most swaps that a plan may have."""
    goal: str
    """One of "clear", "collect", "max-score" and "score"."""
    score: int | None
    """The score to reach, where that is the goal."""
    collect: dict[str, int] | None
    """By colour, the candies to take, where that is the goal."""
    min_swaps: bool
    _problem: _native.Problem

    def __init__(self, source: BoardLike, **keywords: Unpack[BoardKeywords]) -> None:
        self._hold(_native.read(source_of(source), keywords))

    @classmethod
    def _of(cls, problem: _native.Problem) -> "Board":
        board = cls.__new__(cls)
        board._hold(problem)
        return board

    def _hold(self, problem: _native.Problem) -> None:
        vars(self).update(json.loads(problem.settings()), _problem=problem)

    @property
    def rows(self) -> list[str]:
        """The rows, top first, as given: they may have yet to fall and settle."""
        return self._problem.rows()

    @property
    def cells(self) -> list[list[str]]:
        """The rows as lists of names: "." is empty, "#" a wall and "*" a rock."""
        return self._problem.cells()

    def legal_swaps(self) -> list[Swap]:
        """The swaps that can be played first, once the board has settled."""
        return [swap_of(swap) for swap in json.loads(self._problem.legal_swaps())]

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"a Board cannot be changed; make another: Board(board, {name}=...)")

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Board) and str(other) == str(self)

    def __hash__(self) -> int:
        return hash(str(self))

    def __reduce__(self) -> tuple[type["Board"], tuple[str]]:
        return Board, (str(self),)

    def __str__(self) -> str:
        return str(self._problem)

    def __repr__(self) -> str:
        if self.width * self.height > _MOST_CELLS_IN_REPR:
            rows = f"<{self.height} rows of {self.width}>"
        else:
            # A lone name in a string would read back as a cell for each letter.
            rows = repr(self.cells if self.width == 1 else self.rows)
        keywords = "".join(f", {key}={value!r}" for key, value in self._stated().items())
        return f"Board({rows}{keywords})"

    def _stated(self) -> dict[str, object]:
        """The settings that its board file states."""
        keys = (line.partition(": ")[0].replace("-", "_") for line in str(self).splitlines())
        return {key: vars(self)[key] for key in keys if key in vars(self)}

    def _repr_svg_(self) -> str | None:
        return self._problem.svg()


def source_of(board: BoardLike) -> _native.Problem | str | os.PathLike[str]:
    """What the library's reader takes for `board`."""
    if isinstance(board, Board):
        return board._problem
    if isinstance(board, str) and _names_a_file(board):
        # "first.txt" would pass for one row of nine cells.
        raise ValueError(f"a string is a board's text; to read that file, give Path({board!r})")
    if isinstance(board, str | os.PathLike):
        return board
    if isinstance(board, Iterable | Record) and not isinstance(board, bytes | set | frozenset):
        return to_json(board)
    raise TypeError(
        f"a board is a string, a list of rows, an array or a Path, not {type(board).__name__}"
    )


def _names_a_file(text: str) -> bool:
    return bool(_FILE_NAME.fullmatch(text)) or ("." in text and os.path.isfile(text))


def random_board(
    width: int, height: int, colours: int, seed: int, **keywords: Unpack[BoardKeywords]
) -> Board:
    """A random board with no run: the one that `crushsat generate` makes from the same seed.

    Keywords give it its rules and its question. Nothing ensures that the goal can be met.
    """
    shape = {"width": width, "height": height, "colours": colours, "seed": seed}
    return Board._of(_native.random_board({**shape, **keywords}))


def reduce(clauses: Iterable[Iterable[int]], *, any_order: bool = False) -> Board:
    """A board that has a plan exactly if `clauses`, such as a PySAT `CNF`, are satisfiable.

    With `any_order` the variables can be set in any order, and a clause has at most three literals.
    """
    return Board._of(_native.reduce(to_json(clauses), any_order))
