"""`encode`, with PySAT as the solver."""

from typing import Any

import pandas
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

import crushsat

TINY = ["rg", "gr", "rg"]
BOARD = crushsat.random_board(4, 4, 3, seed=1, swaps=2)


def model_of(formula: crushsat.Formula) -> list[int] | None:
    with Solver(bootstrap_with=formula.clauses) as solver:
        return solver.get_model() if solver.solve() else None


def best_of(formula: crushsat.Formula) -> crushsat.Answer:
    weighted = WCNF()
    weighted.extend(formula.clauses)
    weighted.extend(formula.soft_clauses, weights=formula.weights)
    assert WCNF(from_string=formula.dimacs()).wght == weighted.wght
    with RC2(weighted) as solver:
        return formula.decode(solver.compute(), optimal=True)


@pytest.mark.parametrize("encoding", ["auto", "plain", "tuned", "local", "symbolic"])
def test_pysat_finds_the_highest_score_and_no_more(encoding: str) -> None:
    highest = crushsat.solve(BOARD, engine="search").score
    formula = crushsat.encode(BOARD, score=highest, encoding=encoding)
    answer = formula.decode(model_of(formula))
    assert (answer.status, answer.score) == ("solved", highest)
    assert CNF(from_string=formula.dimacs()).clauses == formula.clauses
    assert model_of(crushsat.encode(BOARD, score=highest + 1, encoding=encoding)) is None
    best = best_of(crushsat.encode(BOARD, encoding=encoding))
    assert (best.score, best.optimal) == (highest, True)


def test_maxsat_finds_the_shortest_plan() -> None:
    board = crushsat.Board(BOARD, score=3, min_swaps=True)
    formula = crushsat.encode(board, encoding="plain")
    assert len(best_of(formula).swaps) == len(crushsat.solve(board, engine="search").swaps)
    unproved = formula.decode(model_of(formula))
    assert (unproved.status, unproved.optimal) == ("unknown", False)


@pytest.mark.parametrize(
    "board",
    [
        {"source": "r+ @ r\ng g !2", "rules": "classic", "specials": "bejeweled"},
        {"source": "r...\nrgrr", "moves": "panel", "swaps": 2},
    ],
)
def test_the_newer_games_are_encoded(board: dict[str, Any]) -> None:
    made = crushsat.Board(**board)
    formula = crushsat.encode(made)
    assert best_of(formula).score == crushsat.solve(made, engine="search").score


@pytest.mark.parametrize(
    ("encoding", "variation"),
    [
        ("plain", {"colour_code": "binary"}),
        ("plain", {"at_most_one": "commander"}),
        ("plain", {"cardinality": "totalizer"}),
        ("plain", {"gravity": "network"}),
        ("tuned", {"without": ["reach"]}),
        ("tuned", {"without": "reach"}),
        ("tuned", {"analysis": 0}),
    ],
)
def test_a_variation_changes_the_clauses_and_not_the_answer(
    encoding: str, variation: dict[str, Any]
) -> None:
    usual = crushsat.encode(BOARD, score=3, encoding=encoding, without=[])
    varied = crushsat.encode(BOARD, score=3, encoding=encoding, **variation)
    assert varied.clauses != usual.clauses
    assert varied.decode(model_of(varied)).score >= 3


def test_sizes_are_rows_that_add_up() -> None:
    formula = crushsat.encode(BOARD, score=3, encoding="plain", names=True)
    frame = pandas.DataFrame(formula.sizes).set_index(["encoding", "rule"])
    assert frame.loc["plain", "gravity"].clauses > 0
    assert frame.sum().to_dict() == {
        "variables": formula.variables,
        "clauses": len(formula.clauses),
        "literals": sum(map(len, formula.clauses)),
    }
    assert f"{len(formula.clauses)} hard" in repr(formula)
    assert "\nc name " in formula.dimacs()


@pytest.mark.parametrize("model", [None, [], [0], [-(2**31)], [2**31 - 1], [2**40], ["1"], [True]])
def test_a_false_model_is_refused(model: Any) -> None:
    with pytest.raises(ValueError, match="model"):
        crushsat.encode(TINY, swaps=1, score=2, encoding="plain").decode(model)
