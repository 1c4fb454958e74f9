"""The keywords of each function, for type checkers and editors.

Each is the command's flag of that name, and `crushsat help COMMAND` describes it. The library
checks their values and supplies the defaults. `None`, or `False` for a switch, is a flag not given.
"""

import os
from collections.abc import Iterable, Mapping
from typing import TypedDict


class BoardKeywords(TypedDict, total=False):
    """What is asked, and how the board is read. These override the board's own settings."""

    game: str | None
    rules: str | None
    moves: str | None
    run: int | None
    specials: str | None
    scoring: str | None
    playable: int | None
    swaps: int | None
    goal: str | None
    score: int | None
    collect: Mapping[str, int] | str | None
    clear: bool
    max_score: bool
    min_swaps: bool
    puzzle: int | None
    empty: str | int | None
    wall: str | int | None
    labels: str | Iterable[str] | None
    upside_down: bool


class FormulaKeywords(BoardKeywords, total=False):
    """What shapes a formula, and the limits."""

    encoding: str | None
    colour_code: str | None
    at_most_one: str | None
    cardinality: str | None
    gravity: str | None
    without: str | Iterable[str] | None
    analysis: int | None
    timeout: float | None
    memory: int | str | None
    threads: int | None


class EncodeKeywords(FormulaKeywords, total=False):
    names: bool


class EngineKeywords(FormulaKeywords, total=False):
    engine: str | None
    backend: str | None
    backend_command: str | None


class SolveKeywords(EngineKeywords, total=False):
    proof: str | os.PathLike[str] | None
    proof_from: str | None


class CountKeywords(EngineKeywords, total=False):
    limit: int | None


class CrosscheckKeywords(EngineKeywords, total=False):
    random: int | None
    seed: int | None
    varied: bool
