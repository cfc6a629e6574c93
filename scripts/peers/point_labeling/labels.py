"""Points with boxes, and the positions that each model gives a box."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from pathlib import Path

from peers.plane import Box
from peers.run import Refusal
from peers.table import Table

# How far a box reaches left of and below its point, in halves of its sides.
POSITIONS = [(0, 0), (2, 0), (0, 2), (2, 2), (0, 1), (2, 1), (1, 0), (1, 2)]
# For a slider, these are its corners.
POSITION_COUNT = {"1p": 1, "2p": 2, "4p": 4, "8p": 8, "1s": 2, "2s": 4, "4s": 4}

Corner = tuple[int, int]
"""The lower left corner of a label."""


@dataclass
class Labels:
    rows: list[list[int]]
    """`x`, `y`, `width` and `height`, times `unit`."""
    unit: int

    def scaled(self, scale: Fraction) -> "Labels":
        above, below = scale.as_integer_ratio()
        rows = [[x * below, y * below, w * above, h * above] for x, y, w, h in self.rows]
        return Labels(rows, self.unit * below)

    def candidates(self, model: str) -> list[Box]:
        """The boxes of each point in turn."""
        return [
            (x - w * i // 2, y - h * j // 2, x + w - w * i // 2, y + h - h * j // 2)
            for x, y, w, h in self.rows
            for i, j in POSITIONS[: POSITION_COUNT[model]]
        ]

    def written(self, corners: list[Corner | None]) -> list[dict[str, Decimal] | None]:
        divide = Context(prec=60).divide
        return [
            {"x": divide(corner[0], self.unit), "y": divide(corner[1], self.unit)}
            if corner
            else None
            for corner in corners
        ]


def read(path: Path, model: str) -> Labels:
    table = Table(path)
    for name in filter(table.has, ("weight", "required", "model", "prefer")):
        raise Refusal(f"the peers take no column `{name}`")
    rows, unit = table.integers("x", "y", "width", "height")
    if any(min(row[2:]) <= 0 for row in rows):
        raise Refusal("a width or height is not positive")
    finer = 2 if model == "8p" else 1
    return Labels([[finer * value for value in row] for row in rows], finer * unit)
