"""One run: its clock, its best solution and bound, and the solution file."""

import json
import math
import os
import threading
import time
from argparse import Namespace
from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path
from typing import NoReturn

TOLERANCE = 1e-6
EXIT_STATUS = {"optimal": 0, "feasible": 0, "infeasible": 3, "unknown": 4}
# The flags that a solution file holds.
STORED = ("objective", "drawing", "model", "colors", "budget", "weight", "radius", "sites")


class Refusal(Exception):
    """Input or flags that the peer does not take."""


class Run:
    """Ends the process once the bound meets the value or time is up, even inside a solver."""

    def __init__(self, given: Namespace, maximizes: bool) -> None:
        self.given = given
        self.input: Path = given.input
        self.threads: int = given.threads
        self.seed: int = given.seed % 2**31
        self.value: float | None = None
        self.bound: float | None = None
        self._sign = 1 if maximizes else -1
        self._solution: Mapping[str, object] = {}
        self._lock = threading.Lock()
        self._start = time.monotonic()
        given.output.write_text("")
        if math.isfinite(given.time_limit):
            timer = threading.Timer(self.remaining(), self.finish)
            timer.daemon = True
            timer.start()

    def remaining(self) -> float:
        return max(0.0, float(self.given.time_limit) - (time.monotonic() - self._start))

    def offer(self, value: float, **solution: object) -> None:
        """Keeps a solution if it is the best so far."""
        with self._lock:
            if self.value is None or self._sign * value > self._sign * self.value:
                self.value, self._solution = value, solution
        self._finish_if_proved()

    def prove(self, bound: float) -> None:
        """Keeps a bound, valid for the whole problem, if it is the tightest so far."""
        with self._lock:
            if self.bound is None or self._sign * bound < self._sign * self.bound:
                self.bound = bound
        self._finish_if_proved()

    def _finish_if_proved(self) -> None:
        if self._is_proved():
            self.finish()

    def _is_proved(self) -> bool:
        if self.value is None or self.bound is None:
            return False
        return abs(self.bound - self.value) <= TOLERANCE * abs(self.value)

    def finish(self, infeasible: str | None = None) -> NoReturn:
        """Writes the solution file and exits. `infeasible` is why there is no solution."""
        with self._lock:
            if self.value is None:
                status = "infeasible" if infeasible else "unknown"
            else:
                status = "optimal" if self._is_proved() else "feasible"
            fields = {
                "format": 1,
                "problem": self.given.tool,
                "status": status,
                "objective": self.value,
                "bound": {"optimal": self.value, "infeasible": None}.get(status, self.bound),
                "seconds": round(time.monotonic() - self._start, 4),
                "method": f"peer:{self.given.peer}",
                "seed": self.given.seed,
                "options": {
                    flag: value
                    for flag, value in vars(self.given).items()
                    if flag in STORED and value
                },
                **({"reason": infeasible} if infeasible else self._solution),
            }
            self.given.output.write_text(to_json(fields) + "\n")
            os._exit(EXIT_STATUS[status])


def to_json(value: object) -> str:
    """JSON in which a `Decimal` keeps every digit."""
    if isinstance(value, dict):
        return "{" + ", ".join(f'"{key}": {to_json(item)}' for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(to_json, value)) + "]"
    return f"{value:f}" if isinstance(value, Decimal) else json.dumps(value)
