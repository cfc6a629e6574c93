"""Prints the processor time and memory of reading each format: measure.py FOLDER_OF_THE_TOOLS"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import geopandas
from writers import ALL

SIZES = [100_000, 1_000_000]
FORMATS = [
    "a.csv",
    "wkt.csv",
    "a.json",
    "a.geojson",
    "a.shp",
    "a.gpkg",
    "a.parquet",
    "a.kml",
    "a.gpx",
]

# `verify` reads the whole input, and has nothing to check in this.
NO_SOLUTION = {"format": 1, "problem": "coarseness", "status": "unknown", "options": {}}

# A child's peak starts at the size of its parent, so a small process stands between.
STOPWATCH = """
import resource, subprocess, sys
assert subprocess.run(sys.argv[1:], capture_output=True).returncode == 4
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(f"{used.ru_utime + used.ru_stime:.2f} s, {used.ru_maxrss / 1000:.0f} MB", end="")
"""


def places(count: int) -> geopandas.GeoDataFrame:
    chance = random.Random(1)
    x, y = ([round(chance.uniform(0, 60), 6) for _ in range(count)] for _ in range(2))
    columns = {
        "name": [f"place {row}" for row in range(count)],
        "value": [chance.randrange(10**6) for _ in range(count)],
        "class": [chance.choice("ab") for _ in range(count)],
    }
    return geopandas.GeoDataFrame(columns, geometry=geopandas.points_from_xy(x, y), crs=4326)


def measure(tool: Path, name: str, table: geopandas.GeoDataFrame) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        path, solution = Path(scratch, name), Path(scratch, "solution.json")
        ALL[name](table, path)
        solution.write_text(json.dumps(NO_SOLUTION))
        command = [sys.executable, "-c", STOPWATCH, str(tool), "verify", str(path), str(solution)]
        return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def main() -> None:
    tool = Path(sys.argv[1], "coarseness")
    tables = [places(size) for size in SIZES]
    for name in FORMATS:
        print(name, *(measure(tool, name, table) for table in tables), sep=" | ", flush=True)


if __name__ == "__main__":
    main()
