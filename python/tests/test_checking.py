"""`crosscheck`, with solvers that are wrong on purpose."""

import threading
from typing import Any

import pytest

import crushsat
from crushsat import Board

WIDE = "ybyb#####\nrrgr#bbgb"


def test_a_right_solver_passes_in_every_game() -> None:
    seen = []

    def solver(board: Board) -> crushsat.Answer:
        seen.append((board.moves, board.specials))
        assert threading.current_thread() is threading.main_thread()
        return crushsat.solve(board, engine="search")

    for games in {"varied": True}, {"moves": "panel"}, {"specials": "bejeweled"}:
        report = crushsat.crosscheck(solver, random=40, **games)
        assert (report.checked, report.agreed, report.board) == (40, 40, None)
    assert {"panel", "push", "bejeweled"} <= {name for game in seen for name in game}


def test_the_smallest_wrong_board_comes_back() -> None:
    report = crushsat.crosscheck(lambda board: board.legal_swaps()[:1], "rrgr", WIDE)
    (found,) = report.disagreements
    assert (report.agreed, found.source, found.solver) == (1, "board 2", "your solver")
    assert (found.kind, found.minimal) == ("wrong-optimal", True)
    assert report.board == Board(found.problem) == Board("rrgrbbgb")


@pytest.mark.parametrize(
    ("claim", "kind"),
    [
        (None, "wrong-impossible"),
        ([], "missed-goal"),
        ([((9, 9), (9, 8))], "illegal-plan"),
        ({"status": "unknown", "score_at_most": 0}, "wrong-bound"),
    ],
)
def test_each_form_of_claim_is_checked(claim: Any, kind: str) -> None:
    report = crushsat.crosscheck(lambda _: claim, WIDE, score=1)
    assert report.disagreements[0].kind == kind


def test_unknown_is_not_agreement() -> None:
    report = crushsat.crosscheck(lambda _: {"status": "unknown"}, random=5, seed=2)
    assert (report.agreed, report.undecided, report.disagreements) == (0, 5, [])


@pytest.mark.parametrize("error", [KeyError("mine"), KeyboardInterrupt(), SystemExit(3)])
@pytest.mark.parametrize("calls_before", [0, 2])
def test_an_exception_reaches_the_caller_even_while_shrinking(
    error: BaseException, calls_before: int
) -> None:
    calls = []

    def solver(board: Board) -> None:
        calls.append(board)
        if len(calls) > calls_before:
            raise error

    with pytest.raises(type(error)) as raised:
        crushsat.crosscheck(solver, WIDE, score=1)
    assert raised.value is error
    assert len(calls) == calls_before + 1


@pytest.mark.parametrize("claim", [3, "solved", {}, {"status": "done"}, [1, 2]])
def test_what_is_no_claim_is_a_value_error(claim: Any) -> None:
    with pytest.raises(ValueError, match=r"a solver returns|a plan is"):
        crushsat.crosscheck(lambda _: claim, WIDE)


def test_it_needs_boards_or_a_number_of_them() -> None:
    for boards, keywords in ([], {}), ([WIDE], {"random": 1}):
        with pytest.raises(ValueError, match="either"):
            crushsat.crosscheck(crushsat.solve, *boards, **keywords)
