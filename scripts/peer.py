"""Solves an instance with a peer: what a user could get without our tools. See docs/peers.md."""

import argparse
import gc
import importlib
import math
import os
import sys
from pathlib import Path
from typing import NoReturn

from peers.run import Refusal, Run

# A peer is imported only when it runs: OR-Tools and highspy each bring their own HiGHS.
PEERS = {
    "symbol-maps": {
        "highs": "symbol_maps.max_total",
        "cp-sat": "symbol_maps.max_min",
        "largest-first": "symbol_maps.largest_first",
    },
    "point-labeling": {"cp-sat": "point_labeling.exact", "textalloc": "point_labeling.plot"},
    "convex-partition": {"highs": "convex_partition"},
    "quadrangulation": {"highs": "quadrangulation"},
    "coarseness": {"cp-sat": "coarseness"},
    "disk-cover": {"highs": "disk_cover", "spopt": "siting"},
}

MAXIMIZING = ("symbol-maps", "point-labeling", "coarseness")

# The first value of each flag is its default.
CHOICES = {
    "symbol-maps": {"objective": ["total", "min"], "drawing": ["stacking", "physical"]},
    "point-labeling": {
        "objective": ["most", "conflict-free", "size"],
        "model": ["4p", "1p", "2p", "8p", "1s", "2s", "4s"],
    },
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise Refusal(message)


def seconds(text: str) -> float:
    return math.inf if text == "none" else float(text)


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def colors(text: str) -> int | str:
    return text if text == "none" else positive(text)


def arguments() -> argparse.Namespace:
    top = Parser(description=__doc__)
    tools = top.add_subparsers(dest="tool", required=True)
    for tool, peers in PEERS.items():
        parser = tools.add_parser(tool, help=", ".join(peers), allow_abbrev=False)
        parser.add_argument("peer", choices=peers)
        parser.add_argument("input", type=Path)
        parser.add_argument("-o", "--output", type=Path, required=True)
        parser.add_argument("--time-limit", type=seconds, default=60.0)
        parser.add_argument("--threads", type=positive, default=1)
        parser.add_argument("--seed", type=int, default=0)
        for flag, values in CHOICES.get(tool, {}).items():
            parser.add_argument(f"--{flag}", choices=values, default=values[0])
        if tool == "disk-cover":
            parser.add_argument("--colors", type=colors, default=3)
            parser.add_argument("--budget", type=positive)
            parser.add_argument("--weight")
            parser.add_argument("--radius", type=positive)
            parser.add_argument("--sites", type=os.path.abspath)
    given = top.parse_args()
    if (given.tool, given.peer) == ("disk-cover", "highs") and (
        given.colors == "none" or given.budget or given.weight or given.radius or given.sites
    ):
        raise Refusal("this peer takes a number of --colors, and no other variant")
    return given


def main() -> None:
    # Building a model makes millions of objects and little garbage.
    gc.set_threshold(1_000_000)
    try:
        given = arguments()
        os.environ["OPENBLAS_NUM_THREADS"] = str(given.threads)
        # The clock starts after this, so a peer imports all that it needs at its top.
        peer = importlib.import_module(f"peers.{PEERS[given.tool][given.peer]}")
        maximizes = given.tool in MAXIMIZING or getattr(given, "budget", None) is not None
        run = Run(given, maximizes)
        peer.solve(run)
        run.finish()
    except (Refusal, OSError, UnicodeError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
