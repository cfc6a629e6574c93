"""What mapping tools do: draw the largest disk first."""

from peers.run import Run
from peers.symbol_maps.symbols import Symbols


def solve(run: Run) -> None:
    symbols = Symbols(run)
    symbols.offer(symbols.largest_first())
