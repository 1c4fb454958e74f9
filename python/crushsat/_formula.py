"""A board as a formula for any SAT or MaxSAT solver."""

import json
from collections.abc import Iterable
from functools import cached_property
from typing import Literal, TypedDict, Unpack

from . import _native
from ._board import BoardLike, source_of
from ._keywords import EncodeKeywords
from ._records import to_json
from ._solving import Answer


class RuleSize(TypedDict):
    """What a formula spends on one rule of the game, in hard clauses."""

    encoding: str
    rule: str
    variables: int
    clauses: int
    literals: int


class Formula:
    """What `encode` made. Its models are plans, and it has one if there is a plan.

    If a limit stopped `encode`, `status` is "unknown", `stopped` names the limit and `sizes` is
    empty. There is then no formula, and asking for any part of it raises `LimitError`.
    """

    status: Literal["encoded", "unknown"]
    stopped: str | None
    sizes: list[RuleSize]
    """A row for each rule, ready for `pandas.DataFrame`."""

    def __init__(self, encoded: _native.Encoded | str) -> None:
        self._encoded = encoded
        if isinstance(encoded, str):
            self.status, self.stopped, self.sizes = "unknown", encoded, []
        else:
            self.status, self.stopped, self.sizes = "encoded", None, encoded.sizes()

    @property
    def _whole(self) -> _native.Encoded:
        if isinstance(self._encoded, str):
            raise _native.LimitError(f"there is no formula: {self.stopped}")
        return self._encoded

    @property
    def encoding(self) -> str:
        """The encoding used, which is never "auto"."""
        return self._whole.encoding()

    @property
    def variables(self) -> int:
        """The number of variables. They are numbered from 1."""
        return self._whole.variables()

    @cached_property
    def clauses(self) -> list[list[int]]:
        """The hard clauses, as PySAT takes them."""
        return self._whole.clauses()

    @property
    def soft_clauses(self) -> list[list[int]]:
        """What a MaxSAT solver should satisfy. There are none unless the best plan is asked for."""
        return [[literal] for literal, _ in self._whole.soft_clauses()]

    @property
    def weights(self) -> list[int]:
        """For each soft clause, the points lost or the swaps spent if it is false."""
        return [weight for _, weight in self._whole.soft_clauses()]

    def dimacs(self) -> str:
        """The file that `crushsat encode` writes: CNF, or WCNF where the best plan is asked for."""
        return self._whole.dimacs()

    def decode(self, model: Iterable[int], *, optimal: bool = False) -> Answer:
        """The plan in `model`, replayed. A model is a list of literals, and has to be a true one.

        Where the best plan is asked for, the status is "unknown" unless `optimal` passes on a
        MaxSAT solver's word that no model is better.
        """
        if model is None:
            raise ValueError("the model is None, as it is when a solver has found none")
        return Answer(json.loads(self._whole.decode(to_json(model), optimal)))

    def __repr__(self) -> str:
        if self.stopped:
            return f"Formula(status={self.status!r}, stopped={self.stopped!r})"
        hard, soft = sum(size["clauses"] for size in self.sizes), len(self.weights)
        size = f"{self.variables} variables, {hard} hard and {soft} soft clauses"
        return f"<Formula: {self.encoding} encoding, {size}>"


def encode(board: BoardLike, **keywords: Unpack[EncodeKeywords]) -> Formula:
    """Turn `board` and its question into one formula.

    The keywords `encoding`, `colour_code`, `at_most_one`, `cardinality`, `gravity`, `without` and
    `analysis` shape it, as they do in `crushsat stats`.

    >>> encode(["rg", "gr", "rg"], swaps=1, score=2, encoding="plain").encoding
    'plain'
    """
    return Formula(_native.encode(source_of(board), keywords))
