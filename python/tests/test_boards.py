"""Reading, making and showing boards."""

import json
import pickle
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy
import pandas
import pytest
from pysat.formula import CNF

import crushsat
from crushsat import Board

BOARDS = Path(__file__).parents[2] / "boards"
CELLS = [[1, 2], [2, 1], [1, 2]]
GEMS = {"rules": "classic", "specials": "bejeweled"}


@pytest.mark.parametrize(
    "source",
    [
        "12\n21\n12",
        "1,2\r\n2,1\r\n1,2\r\n",
        json.dumps({"board": CELLS}),
        ["12", "21", "12"],
        ("1 2", "2 1", "1 2"),
        CELLS,
        numpy.array(CELLS),
        numpy.array(CELLS, dtype=float),
        numpy.array(CELLS, dtype=str),
        numpy.array(CELLS, dtype=bytes),
        numpy.array(["12", "21", "12"]),
        numpy.array(CELLS).T.copy().T,
        [list(row) for row in numpy.array(CELLS)],
        pandas.DataFrame(CELLS),
        Board(CELLS),
    ],
)
def test_every_form_is_the_same_board(source: Any) -> None:
    assert Board(source).cells == [["1", "2"], ["2", "1"], ["1", "2"]]


def test_keywords_override_a_file() -> None:
    board = Board(BOARDS / "first.txt")
    assert (board.rules, board.goal, board.swaps) == ("classic", "clear", None)
    board = Board(board, rules="paper", score=3, swaps=numpy.int64(2))
    assert (board.rules, board.goal, board.score, board.swaps) == ("paper", "score", 3, 2)
    assert Board(board, goal="max-score", rules=None) == Board(board.rows, swaps=2)


def test_empty_cells_and_walls_can_be_numbers_or_missing() -> None:
    assert Board(numpy.array([[0, 1], [-1, 2]]), empty=0, wall=-1).rows == [".1", "#2"]
    assert Board(numpy.ma.masked_equal([[0, 1], [2, 2]], 0)).rows == [".1", "22"]
    assert Board([[None, 1], [2, 2]]).rows == [".1", "22"]
    assert Board(pandas.DataFrame([[None, 1], [2, 2]], dtype="Int64")).rows == [".1", "22"]
    assert Board(numpy.array([[numpy.nan, 1], [2, 2]])).rows == [".1", "22"]
    assert Board(["12", "1."], upside_down=True).rows == ["1.", "12"]


def test_keywords_about_cells_reach_a_board_that_has_been_read() -> None:
    assert Board(Board(["12", "21"]), empty=1).rows == [".2", "2."]


def test_a_pack_needs_a_puzzle(tmp_path: Path) -> None:
    pack = tmp_path / "pack.vxl"
    pack.write_text("0;One;5/1a~a1/5;Bb\n1;Two;6/1b~~b1/6;BbCb\n")
    assert Board(pack, puzzle=1).moves == "push"
    with pytest.raises(ValueError, match="--puzzle"):
        Board(pack)


def test_a_note_is_a_warning_at_the_callers_line() -> None:
    with pytest.warns(crushsat.BoardWarning, match="before the first swap") as warned:
        assert crushsat.solve("rrr").score == 1
    assert warned[0].filename == __file__


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("rg\ng", "line 2"),
        ("", "no board|empty"),
        ([], "no board|empty|no rows"),
        ([[1, 2], [1]], "row 2"),
        (numpy.zeros((2, 2, 2)), "a cell"),
        ("rules: chess\nrg", "paper, triples or classic"),
        ("r+ @", "specials: bejeweled"),
        ("r\0g", "line 1"),
        ("\ud800", "surrogates"),
        (Path("missing.txt"), "missing.txt"),
        (BOARDS, "boards"),
        (str(BOARDS / "first.txt"), "give Path"),
        ("missing.txt", "give Path"),
    ],
)
def test_a_bad_board_is_a_value_error(source: Any, message: str) -> None:
    with pytest.raises(ValueError, match=message):
        Board(source)


def test_lists_without_end_are_refused() -> None:
    circle: list[Any] = []
    circle.append(circle)
    deep: list[Any] = []
    for _ in range(100_000):
        deep = [deep]
    for source in circle, deep:
        with pytest.raises(ValueError, match=r"Circular|nested"):
            Board(source)


@pytest.mark.parametrize("source", [None, 7, b"rg", {"rg", "gr"}, [object()]])
def test_what_is_no_board_is_a_type_error(source: Any) -> None:
    with pytest.raises(TypeError):
        Board(source)


def test_a_board_survives_text_repr_and_pickle() -> None:
    gems = Board(["r+ @ !3", "g * #"], goal="clear", **GEMS)
    for board in gems, Board("red blue\n* #", moves="panel", swaps=2, score=1, min_swaps=True):
        assert Board(str(board)) == eval(repr(board)) == pickle.loads(pickle.dumps(board)) == board
    assert gems.cells[0] == ["r+", "@", "!3"]
    with pytest.raises(AttributeError):
        gems.swaps = 3


def test_one_column_of_long_names_keeps_its_shape() -> None:
    board = Board([["red"], ["tan"], ["red"]], rules="classic", playable=2)
    assert eval(repr(board)) == Board(crushsat.replay(board, [])) == board


def test_a_board_draws_itself_unless_it_is_huge() -> None:
    picture = ElementTree.fromstring(Board(["r+ @ !3", "g * #"], **GEMS)._repr_svg_())
    texts = [text.text for text in picture.findall("{*}text")]
    assert sorted(texts) == sorted(["1", "2", "3", "1", "2", "r+", "@", "!3", "g", "*"])
    assert len(picture.findall("{*}rect")) == 6
    huge = crushsat.random_board(300, 300, 5, seed=1)
    assert huge._repr_svg_() is None
    assert repr(huge) == "Board(<300 rows of 300>, rules='paper')"


def test_a_seed_gives_the_commands_board() -> None:
    assert crushsat.random_board(4, 2, 3, seed=7).rows == ["rgrr", "gbgg"]
    board = crushsat.random_board(4, 3, 3, seed=2, moves="push", run=2, swaps=3)
    assert (board.rows, board.swaps) == (["g.r.", "brbr", "gbgb"], 3)
    for shape in (0, 3, 3), (-1, 3, 3), (3, 3, 1), (10**6, 10**6, 3), (10**30, 1, 3):
        with pytest.raises(ValueError, match=r"board|invalid value"):
            crushsat.random_board(*shape, seed=1)


@pytest.mark.parametrize("any_order", [False, True])
def test_a_reduced_formula_has_a_plan_if_it_has_a_model(any_order: bool) -> None:
    def status(clauses: Any) -> str:
        return crushsat.solve(crushsat.reduce(clauses, any_order=any_order)).status

    assert status(CNF(from_clauses=[[1, 2], [-1]])) == "solved"
    assert status([[1, 2], [-1], [-2]]) == "impossible"
    for clauses in [[0]], [[2**31]], [[-(2**31)]], [[2**31 - 1]], [1, 2], [["a"]]:
        with pytest.raises(ValueError, match=r"."):
            status(clauses)
