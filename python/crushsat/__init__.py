"""An exact solver for finite match-three boards.

>>> import crushsat
>>> answer = crushsat.solve(["rg", "gr", "rg"], rules="classic", goal="clear", min_swaps=True)
>>> answer.status, answer.optimal, answer.swaps
('solved', True, [((2, 1), (2, 2))])

Keywords are the flags of the `crushsat` command, and a result has the keys of the command's JSON
as attributes. A cell is `(row, column)`, counted from 1 at the top left. Bad input raises
`ValueError`, and a limit on time or memory gives the status "unknown". Long calls let other
threads run, and stop on Ctrl-C.
"""

from ._board import Board, BoardLike, random_board, reduce
from ._checking import Claim, Crosscheck, Disagreement, crosscheck
from ._formula import Formula, RuleSize, encode
from ._native import BoardWarning, LimitError, __version__
from ._records import Cell, Swap
from ._solving import Answer, Count, IllegalSwap, Plan, Replay, count, replay, solve

__all__ = [
    "Answer",
    "Board",
    "BoardLike",
    "BoardWarning",
    "Cell",
    "Claim",
    "Count",
    "Crosscheck",
    "Disagreement",
    "Formula",
    "IllegalSwap",
    "LimitError",
    "Plan",
    "Replay",
    "RuleSize",
    "Swap",
    "__version__",
    "count",
    "crosscheck",
    "encode",
    "random_board",
    "reduce",
    "replay",
    "solve",
]
