"""`solve`, `count` and `replay`, and how keywords are read."""

import json
import pickle
from pathlib import Path
from typing import Any

import pytest

import crushsat

ROOT = Path(__file__).parents[2]
CASES = [json.loads(line) for line in (ROOT / "tests/data/cases.jsonl").read_text().splitlines()]
PANEL = "rules: classic\ngoal: clear\n..2..\n1.112\n1.112\n"
TINY = ["rg", "gr", "rg"]


@pytest.mark.filterwarnings("ignore::crushsat.BoardWarning")
@pytest.mark.parametrize("engine", ["sat", "search"])
def test_answers_agree_with_other_programs(engine: str) -> None:
    for case in CASES[::61]:
        board = crushsat.Board(case["board"], rules=case["rules"], swaps=case["swaps"])
        answer = crushsat.solve(board, engine=engine)
        assert (answer.score, answer.optimal, answer.engine) == (case["max_score"], True, engine)
        assert crushsat.replay(board, answer).score == answer.score
        counted = crushsat.count(board, score=answer.score, engine=engine)
        assert (counted.plans, counted.complete) == (case["plans_at_max_score"], True)


@pytest.mark.parametrize("engine", ["sat", "search"])
def test_special_gems_and_panels_are_played(engine: str) -> None:
    gems = crushsat.Board("@ r g r\n", rules="classic", specials="bejeweled", swaps=1)
    assert crushsat.replay(gems, [((1, 1), (1, 2))]).board == [". . g ."]
    assert crushsat.solve(gems, goal="clear", engine=engine).status == "impossible"
    lone = crushsat.solve("@ r", rules="classic", specials="bejeweled", clear=True, engine=engine)
    assert lone.swaps == [((1, 1), (1, 2))]
    for moves, fewest in ("panel", 3), ("free", 4):
        answer = crushsat.solve(PANEL, moves=moves, min_swaps=True, engine=engine)
        assert (len(answer.swaps), answer.optimal) == (fewest, True)


@pytest.mark.parametrize("engine", ["sat", "search"])
def test_candies_are_collected_and_scored(engine: str) -> None:
    board = crushsat.Board("rrgr#bbgb", collect={"B": 3}, scoring="candies")
    assert (board.goal, board.collect) == ("collect", {"b": 3})
    assert board == crushsat.Board("rrgr#bbgb", collect="b=3", scoring="candies")
    assert repr(board).endswith("scoring='candies', collect={'b': 3})")
    answer = crushsat.solve(board, min_swaps=True, engine=engine)
    assert (answer.score, answer.collect, answer.collected) == (3, {"b": 3}, {"b": 3})
    assert crushsat.count(board, swaps=2, engine=engine).plans == 2
    with pytest.raises(ValueError, match="no colour `y` to collect; it has b, g, r"):
        crushsat.solve(board, collect={"y": 1})
    assert crushsat.random_board(5, 5, 4, seed=1, collect={"y": 3}).collect == {"y": 3}


def test_a_games_name_stands_for_its_settings() -> None:
    board = crushsat.Board(["r..", "grr"], game="move-the-box")
    assert board == crushsat.Board(["r..", "grr"], rules="classic", moves="box", goal="clear")
    assert crushsat.solve(board, score=1, swaps=1).swaps == [((1, 1), (2, 1))]


def test_a_result_reads_well_and_can_be_stored() -> None:
    answer = crushsat.solve(TINY, rules="classic", goal="clear", min_swaps=True)
    assert repr(answer) == (
        "Answer(status='solved', optimal=True, swaps=[((2, 1), (2, 2))], score=2, cleared=True)"
    )
    assert pickle.loads(pickle.dumps(answer)) == answer
    assert crushsat.replay(TINY, json.loads(json.dumps(vars(answer)))).cleared


def test_a_result_is_replayed_under_its_own_game() -> None:
    answer = crushsat.solve("r.r", moves="push", run=2, goal="clear")
    assert crushsat.replay("r.r", answer).cleared
    assert not crushsat.replay("r.r", answer, moves="swap").legal
    assert crushsat.replay("r.r", "1,1 right", moves="push", run=2).cleared


def test_counting_stops_at_its_limit() -> None:
    counted = crushsat.count("rrgr#bbgb", score=2, limit=1)
    assert (counted.plans, counted.complete) == (1, False)
    assert crushsat.replay("rrgr#bbgb", counted.examples[0]).score == 2


def test_an_illegal_swap_ends_a_replay() -> None:
    played = crushsat.replay("rrgr#bbgb", [((1, 4), (1, 3)), ((1, 4), (1, 5))])
    assert (played.legal, played.score, played.board) == (False, 1, ["...g#bbgb"])
    assert (played.illegal.number, played.illegal.swap) == (2, ((1, 4), (1, 5)))
    assert not crushsat.replay(TINY, [((0, 0), (2**63, 1))]).legal
    for plan in [(1, 2)], [((1, 1), (1, -2))], [((1, 1), (1, 2**64))], "1,1", {}, None:
        with pytest.raises(ValueError, match="the plan: "):
            crushsat.replay(TINY, plan)


def test_a_proof_goes_to_its_folder(tmp_path: Path) -> None:
    answer = crushsat.solve(TINY, score=3, proof=tmp_path, proof_from="rules")
    assert answer.status == "impossible"
    assert {file.name for file in tmp_path.iterdir()} == {"formula.cnf", "proof.drat"}


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"rules": "clasic"}, "invalid value 'clasic' for '--rules <RULES>'"),
        ({"rules": "triples", "run": 2}, "need a run of 3"),
        ({"specials": "bejeweled"}, "classic"),
        ({"goal": "win"}, "clear or max-score"),
        ({"goal": "clear", "score": 3}, "cannot be used with"),
        ({"min_swaps": True}, "needs a goal"),
        ({"min_swaps": "no", "score": 1}, "True or False"),
        ({"swaps": -1}, "invalid value '-1'"),
        ({"swaps": 1.5}, "invalid value '1.5'"),
        ({"swaps": True}, "invalid value 'True'"),
        ({"swaps": 2**64}, "too large"),
        ({"swaps": "1 --clear"}, "invalid value"),
        ({"timeout": float("nan")}, "a number of seconds"),
        ({"threads": 0}, "zero"),
        ({"engine": "search", "encoding": "plain"}, "builds no formula"),
        ({"colour_code": "binary", "encoding": "tuned"}, "needs --encoding plain"),
        ({"proof_from": "rules"}, "--proof"),
    ],
)
def test_a_bad_keyword_gets_the_commands_message(keywords: dict[str, Any], message: str) -> None:
    with pytest.raises(ValueError, match=message):
        crushsat.solve(TINY, **keywords)
