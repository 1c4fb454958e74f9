"""Solving a board, counting its plans, and playing one."""

import json
from collections.abc import Iterable
from typing import Any, ClassVar, Literal, Unpack

from . import _native
from ._board import BoardLike, source_of
from ._keywords import BoardKeywords, CountKeywords, SolveKeywords
from ._records import Record, Swap, swap_of, to_json


class Plan(Record):
    """Swaps, and what they did when they were replayed."""

    _shown: ClassVar[tuple[str, ...]] = ("swaps", "score", "cleared")

    swaps: list[Swap]
    score: int
    cleared: bool


class Answer(Plan):
    """What `solve` found. If the status is "unknown", the plan is the best so far."""

    _shown = ("status", "optimal", *Plan._shown, "stopped")

    status: Literal["solved", "impossible", "unknown"]
    optimal: bool
    """Whether the best plan was asked for, and this one is proved to be it."""
    points: list[int]
    """What each swap scored."""
    rules: str
    moves: str
    run: int
    specials: str
    scoring: str
    playable: int | None
    collect: dict[str, int] | None
    """For a goal of collecting, by colour, what was asked for."""
    collected: dict[str, int] | None
    """What the plan takes of those colours."""
    engine: str
    proved_by: str | None
    """What established "impossible" or "optimal"."""
    reason: str | None
    encoding: str | None
    variables: int
    """Of the largest formula solved, as is `clauses`."""
    clauses: int
    conflicts: int | None
    seconds: float
    score_at_most: int
    swaps_at_least: int
    stopped: str | None
    """The limit behind an "unknown"."""
    advice: str | None
    proof: dict[str, Any] | None
    problem: str
    """A fingerprint of the board and the question."""


class Count(Record):
    """What `count` found. Playing the same swaps in another order makes another plan."""

    _shown = ("plans", "complete", "infinite", "stopped")

    plans: int
    complete: bool
    """False if counting stopped early, so that there may be more."""
    infinite: bool
    examples: list[Plan]
    """The first two plans."""
    engine: str
    seconds: float
    stopped: str | None


class IllegalSwap(Record):
    """The swap that ended a replay."""

    _shown = ("number", "swap", "reason")

    number: int
    """Its place in the plan, from 1."""
    swap: Swap
    reason: str


class Replay(Plan):
    """What `replay` found. After an illegal swap, it describes the game just before that swap."""

    _shown = ("legal", "illegal", "score", "cleared", "board")

    legal: bool
    illegal: IllegalSwap | None
    points: list[int]
    rules: str
    board: list[str]
    """The final rows, top first. `Board(replay)` is that board under the same rules."""


def solve(board: BoardLike, **keywords: Unpack[SolveKeywords]) -> Answer:
    """Find a plan for `board`, or prove that there is none.

    The goal is `score=S`, `collect={"r": 10}`, `goal="clear"` or `goal="max-score"`, within
    `swaps=K` swaps, and `min_swaps=True` asks for the shortest plan. For a hard board, give
    `engine="auto"`, so that search joins SAT, and a `timeout` in seconds.

    >>> solve("rrgr#bbgb", swaps=1).score
    1
    """
    return Answer(json.loads(_native.solve(source_of(board), keywords)))


def count(board: BoardLike, **keywords: Unpack[CountKeywords]) -> Count:
    """Count the plans that meet the goal on `board`, stopping at `limit` of them.

    >>> count("rrgr#bbgb", score=2).plans
    2
    """
    keys = json.loads(_native.count(source_of(board), keywords))
    return Count(keys | {"examples": [Plan(example) for example in keys["examples"]]})


def replay(
    board: BoardLike,
    plan: Iterable[Any] | Plan,
    **keywords: Unpack[BoardKeywords],
) -> Replay:
    """Play `plan` on `board`. It is a list of swaps, a result, or text such as "2,1 right".

    A result is played under the game that it was found for, unless the board or a keyword differs.
    An illegal swap raises nothing: it ends the replay, and makes `legal` false.

    >>> replay("rrgr", [((1, 3), (1, 4))]).board
    ['...g']
    """
    text = plan if isinstance(plan, str) else to_json(plan)
    keys = json.loads(_native.replay(source_of(board), text, keywords))
    if illegal := keys["illegal"]:
        keys["illegal"] = IllegalSwap(illegal | {"swap": swap_of(illegal)})
    return Replay(keys)
