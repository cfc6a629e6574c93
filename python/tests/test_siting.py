"""The keywords of the planner's variants of `disk_cover`."""

import pandas as pd
import pytest

import planopt


@pytest.fixture
def towns():
    columns = {"x": [0, 4, 8, 50], "y": 0, "people": [10, 20, 5, 40], "rent": [5, 2.5, 4, 9]}
    return pd.DataFrame(columns, index=list("ABCE"))


def test_a_budget_covers_the_most_weight(towns, tmp_path):
    nearest = tmp_path / "nearest.csv"
    result = planopt.disk_cover(
        towns, radius=4, colors="none", budget=1, weight="people", nearest=nearest
    )
    assert (result.status, result.objective) == ("optimal", 40)
    assert result.table.weight_covered.to_dict() == {"E": 40}
    assert result.solution["uncovered"] == [0, 1, 2]
    assert pd.read_csv(nearest).distance.tolist() == [50, 46, 42, 0]


def test_costs_and_a_second_disk(towns):
    assert planopt.disk_cover(towns, radius=4, cost="rent").objective == 11.5
    assert planopt.disk_cover(towns, radius=4, times=2, partial=True).objective == 4


def test_an_infeasible_result_names_the_keyword_that_gives_a_plan():
    corners = pd.DataFrame({"x": [0, 0, 10, 10], "y": [0, 10, 0, 10]})
    assert "least_conflicts" in planopt.disk_cover(corners, radius=8).reason
    assert planopt.disk_cover(corners, radius=8, least_conflicts=True).objective == 1
