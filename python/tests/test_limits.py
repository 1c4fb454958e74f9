"""Limits, Ctrl-C and other threads."""

import os
import signal
import threading
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import pytest

import crushsat

HARD = crushsat.random_board(16, 16, 4, seed=1)
"""Nothing here finishes on it."""


def never_answer(_: crushsat.Board) -> None:
    while True:
        pass


@pytest.mark.parametrize("limit", [{"timeout": 0.05}, {"memory": "100K", "timeout": 1}])
def test_a_limit_gives_unknown(limit: dict[str, Any]) -> None:
    answer = crushsat.solve(HARD, **limit)
    assert (answer.status, answer.optimal, bool(answer.stopped)) == ("unknown", False, True)
    counted = crushsat.count(HARD, score=60, **limit)
    assert (counted.complete, bool(counted.stopped)) == (False, True)
    formula = crushsat.encode(HARD, **limit)
    assert (formula.status, formula.sizes) == ("unknown", [])
    with pytest.raises(crushsat.LimitError):
        _ = formula.clauses


def assert_stops_on_ctrl_c(call: Callable[[], object]) -> None:
    """The signal comes from another thread, which can run only if `call` lets it."""
    timer = threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT])
    # A shell starts a background job with Ctrl-C ignored.
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            call()
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, earlier)
    assert crushsat.solve("rrgr").score == 1


@pytest.mark.parametrize(
    "call",
    [
        partial(crushsat.solve, HARD, engine="sat"),
        partial(crushsat.solve, HARD, engine="search"),
        partial(crushsat.count, HARD, score=60),
        partial(crushsat.encode, HARD),
        partial(crushsat.crosscheck, lambda _: [], HARD),
        partial(crushsat.crosscheck, never_answer, "rrgr"),
    ],
)
def test_a_long_call_stops_on_ctrl_c(call: Callable[[], object]) -> None:
    assert_stops_on_ctrl_c(call)


def test_reading_a_silent_pipe_stops_on_ctrl_c(tmp_path: Path) -> None:
    os.mkfifo(tmp_path / "pipe")
    assert_stops_on_ctrl_c(partial(crushsat.Board, tmp_path / "pipe"))


@pytest.mark.parametrize("engine", ["sat", "search"])
@pytest.mark.parametrize("keyword", ["swaps", "score", "playable", "threads", "memory"])
def test_a_huge_number_does_no_harm(engine: str, keyword: str) -> None:
    answer = crushsat.solve(["rg", "gr", "rg"], engine=engine, **{keyword: 2**64 - 1})
    assert answer.status == ("impossible" if keyword == "score" else "solved")
