"""Balanced scores, shuffles and the table of classes, through their keywords."""

import pandas as pd

import planopt

# Three classes of 4, 8 and 12 points, from left to right.
STRIPES = pd.DataFrame(
    {
        "x": range(24),
        "y": [i * i % 7 for i in range(24)],
        "class": list("aaaa" + 8 * "b" + 12 * "c"),
    }
)


def test_a_balanced_class_is_ranked_among_its_shuffles():
    result = planopt.coarseness(STRIPES, class_="c", balanced=True, shuffles=19)
    assert (result.status, result.objective) == ("optimal", 1)
    assert set(result.table.discrepancy) == {1}
    shuffles = result.solution["shuffles"]
    assert len(shuffles["scores"]) == 19
    assert shuffles["p_value"] == 0.05


def test_every_class_gets_a_row(tmp_path):
    path = tmp_path / "scores.csv"
    result = planopt.coarseness(STRIPES, each_class=True, balanced=True, scores=path)
    table = pd.DataFrame(result.solution["classes"]).set_index("class")
    assert table.points.to_dict() == {"a": 4, "b": 8, "c": 12}
    assert table.score["a"] == table.score["c"] == 1 > table.score["b"] == result.objective
    assert list(pd.read_csv(path).points) == [4, 8, 12]
