"""Each function is its command: the same flags, the same answer, the same files."""

import inspect
import json
import re
from pathlib import Path

import pandas as pd
import pytest

import planopt

EXAMPLES = [
    ("symbol-maps", "pinwheel.csv", {"drawing": "physical"}, "--drawing physical"),
    ("point-labeling", "poland.csv", {"avoid_points": False, "prefer": ["ne", "sw"]},
     "--avoid-points=false --prefer ne,sw"),
    ("convex-partition", "uniform-12.csv", {"method": "edges"}, "--method edges"),
    ("quadrangulation", "germany.csv", {}, ""),
    ("coarseness", "blobs-18.csv", {"class_": "red"}, "--class red"),
    ("disk-cover", "netherlands.csv", {"radius": "25km", "channels": [1, 6, 11], "no_wheels": True},
     "--radius 25km --channels 1,6,11 --no-wheels"),
]  # fmt: skip
TOOLS = [example[0] for example in EXAMPLES]
DISKS = [[0, 0, 1], [2, 0, 2], [9, 0, 1]]


def function(tool):
    return getattr(planopt, tool.replace("-", "_"))


@pytest.mark.parametrize(("tool", "file", "keywords", "flags"), EXAMPLES, ids=TOOLS)
def test_a_path_and_a_frame_give_what_the_command_does(
    tool, file, keywords, flags, instances, command
):
    path = instances / tool / file
    outputs = ["-o", "command.json", "-o", "command.csv"]
    done = command(tool, "solve", path, "--threads=1", *flags.split(), *outputs)
    assert done.returncode == 0, done.stderr
    expected = json.loads(Path("command.json").read_text())
    table = pd.read_csv("command.csv")
    for data in (path, pd.read_csv(path)):
        result = function(tool)(data, threads=1, **keywords)
        assert (result.status, result.objective) == ("optimal", expected["objective"])
        assert result.solution | {"seconds": 0} == expected | {"seconds": 0}
        assert list(result.table.columns) == list(table.columns)
        assert len(result.table) == len(table)
        result.save("python.json")
        assert command(tool, "verify", path, "python.json").returncode == 0
    result = function(tool)(path, threads=1, output="python.csv", **keywords)
    assert Path("python.csv").read_bytes() == Path("command.csv").read_bytes()


@pytest.mark.parametrize("tool", TOOLS)
def test_every_flag_is_a_keyword(tool, command):
    flags = re.findall(r"(?m)^ {2}(?:-\w, | {4})--([\w-]+)", command(tool, "solve", "-h").stdout)
    keywords = inspect.signature(function(tool)).parameters
    assert {name.rstrip("_").replace("_", "-") for name in keywords} ^ set(flags) == {
        "data",
        "help",
    }


@pytest.mark.parametrize(
    ("name", "start"),
    [("a.png", b"\x89PNG"), ("a.pdf", b"%PDF"), ("a.svg", b"<"), ("a.html", b"<"),
     ("a.csv", b"x,y,r,"), ("a.geojson", b"{")],
)  # fmt: skip
def test_saves_each_format(name, start):
    planopt.symbol_maps(DISKS, title="Three disks").save(Path(name))
    assert Path(name).read_bytes().startswith(start)


def test_a_notebook_gets_the_summary_and_the_picture():
    from IPython.core.formatters import DisplayFormatter

    content, metadata = DisplayFormatter().format(planopt.symbol_maps(DISKS, width=400))
    assert re.search("status +optimal", content["text/plain"])
    assert content["image/png"]
    assert metadata["image/png"] == {"width": 400}


def test_an_infeasible_input_is_a_result(instances):
    result = planopt.disk_cover(instances / "disk-cover/uncolourable.csv")
    assert (result.status, result.objective, len(result.table)) == ("infeasible", None, 0)
    assert result.reason


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"method": "best"}, planopt.InputError, "invalid value 'best' for `method`"),
        ({"time_limit": -1}, planopt.InputError, "time_limit must be"),
        ({"time_limit": float("nan")}, planopt.InputError, "time_limit must be"),
        ({"threads": 0}, planopt.InputError, "threads must be"),
        ({"memory_limit": "lots"}, planopt.InputError, "for `memory_limit`"),
        ({"no_decomposition": "no"}, TypeError, "True or False"),
        ({"output": "absent/a.png"}, planopt.InputError, "folder does not exist"),
        ({"colour": "red"}, TypeError, "colour"),
    ],
)
def test_a_wrong_keyword_is_named(keywords, kind, message):
    with pytest.raises(kind, match=message):
        planopt.symbol_maps(DISKS, **keywords)


def test_a_value_that_looks_like_a_flag_stays_a_value():
    result = planopt.symbol_maps(DISKS, title="--help", svg_text="editable")
    result.save("a.svg")
    assert "--help" in Path("a.svg").read_text()


def test_save_refuses_an_unknown_format():
    with pytest.raises(planopt.InputError, match="must end in"):
        planopt.symbol_maps(DISKS).save("a.doc")


def test_the_commands_keep_their_streams_and_statuses(command):
    assert command("coarseness", "--version").stdout.startswith(f"coarseness {planopt.__version__}")
    points = command("convex-partition", "generate", "-n", 8).stdout
    solved = command("convex-partition", "solve", "-", "-o", "-", input=points)
    assert json.loads(solved.stdout)["status"] == "optimal"
    failed = command("convex-partition", "solve", "absent.csv")
    assert (failed.returncode, failed.stderr) == (2, "error: absent.csv: there is no such file\n")


def test_writes_a_certificate_that_the_command_checks(command):
    Path("in.csv").write_text("x,y\n0,0\n9,0\n9,9\n0,9\n2,3\n7,4\n5,7\n")
    result = planopt.convex_partition("in.csv", certificate="proof.json")
    result.save("out.json")
    files = ["in.csv", "out.json", "--certificate=proof.json"]
    checked = command("convex-partition", "verify", *files)
    assert "so this one is optimal" in checked.stdout
