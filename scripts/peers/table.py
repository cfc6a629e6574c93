"""Plain CSV, with its decimals read exactly."""

import csv
import math
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from peers.run import Refusal


class Table:
    def __init__(self, path: Path) -> None:
        self.path = path
        with path.open(encoding="utf-8-sig", newline="") as file:
            self.rows = list(csv.DictReader(file, restval=""))
        if not self.rows:
            raise Refusal(f"{path} has no rows")

    def has(self, name: str) -> bool:
        return name in self.rows[0]

    def column(self, name: str) -> list[str]:
        if not self.has(name):
            raise Refusal(f"{self.path} has no column `{name}`; the peers take plain CSV only")
        return [row[name].strip() for row in self.rows]

    def integers(self, *names: str) -> tuple[list[list[int]], int]:
        return on_grid(zip(*map(self.column, names), strict=True))

    def colors(self) -> list[int]:
        """Each row's colour, as 0 or 1."""
        names = self.column("color")
        if len(set(names)) > 2:
            raise Refusal(f"{self.path} has more than two colours")
        return [int(name != names[0]) for name in names]


def on_grid(rows: Iterable[Sequence[str]]) -> tuple[list[list[int]], int]:
    """The numbers times the least factor that makes all of them whole, and that factor."""

    def ratio(text: str) -> tuple[int, int]:
        try:
            return Decimal(text).as_integer_ratio()
        except (ArithmeticError, ValueError):
            raise Refusal(f"`{text}` is not a number") from None

    ratios = [[ratio(text) for text in row] for row in rows]
    unit = math.lcm(*{below for row in ratios for _, below in row})
    return [[above * (unit // below) for above, below in row] for row in ratios], unit
