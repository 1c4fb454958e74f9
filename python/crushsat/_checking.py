"""Checking a solver written in Python against crushsat."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeAlias, Unpack

from . import _native
from ._board import Board, BoardLike, source_of
from ._keywords import CrosscheckKeywords
from ._records import Record, Swap, to_json
from ._solving import Answer

Claim: TypeAlias = Iterable[Swap] | Mapping[str, Any] | Answer | None
"""What a solver under test returns: see `crosscheck`."""


class Disagreement(Record):
    """A mistake, and the smallest board found on which the solver makes it."""

    _shown = ("solver", "kind", "detail", "board")

    source: str
    """The board that it was shrunk from."""
    solver: str
    """Who is wrong: "your solver", or one of crushsat's engines."""
    kind: str
    """Such as "wrong-impossible", "wrong-optimal" or "illegal-plan"."""
    detail: str
    board: Board
    problem: str
    """`board` as a board file."""
    minimal: bool
    """False if shrinking was cut short."""
    file: None
    """Only the command saves the board."""


class Crosscheck(Record):
    """What `crosscheck` found."""

    _shown = ("checked", "agreed", "undecided", "disagreements")

    checked: int
    agreed: int
    undecided: int
    """The boards on which a solver said "unknown"."""
    disagreements: list[Disagreement]
    stopped: str | None

    @property
    def board(self) -> Board | None:
        """The smallest board on which a solver is wrong, if there is one."""
        boards = (found.board for found in self.disagreements)
        return min(boards, key=lambda board: board.width * board.height, default=None)


def crosscheck(
    solver: Callable[[Board], Claim], *boards: BoardLike, **keywords: Unpack[CrosscheckKeywords]
) -> Crosscheck:
    """Put `boards`, or `random=N` random ones, to `solver` and to crushsat, and compare.

    `solver` takes a `Board` and returns one of these:

    - a list of swaps, which claims to meet the goal, and to be the best plan if that is asked for;
    - `None`, which claims that there is no plan;
    - a dict with keys of `solve`'s result, such as `{"status": "unknown"}`, or such a result.

    A board on which it is wrong is shrunk, so it is also asked about smaller boards. It runs on
    the calling thread with no time limit, and an exception that it raises ends the check.

    >>> crosscheck(lambda board: None, "bgbg\\nrrgr", score=1).disagreements[0].kind
    'wrong-impossible'
    """
    if not callable(solver):
        raise TypeError("the first argument is the solver: a function that takes a Board")

    def answer(problem: _native.Problem) -> str:
        board = Board._of(problem)
        try:
            return to_json(solver(board))
        except Exception as error:
            error.add_note(f"The solver was given {board!r}")
            raise

    summary, problems = _native.crosscheck(answer, [source_of(b) for b in boards], keywords)
    keys = json.loads(summary)
    keys["disagreements"] = [
        Disagreement(found | {"board": Board._of(problem)})
        for found, problem in zip(keys["disagreements"], problems, strict=True)
    ]
    return Crosscheck(keys)
