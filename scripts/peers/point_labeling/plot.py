"""The plot labeller textalloc, held to the problem's rules.

Its placement routine gets the boxes themselves, so no text is measured. It has no margin, frame or
markers to avoid, and tries only its candidates that touch the point in a way the model allows.
"""

from textalloc.non_overlapping_boxes import get_non_overlapping_boxes

from peers.point_labeling.labels import POSITIONS, Corner, read
from peers.run import Refusal, Run

CORNERS = ["northeast", "northwest", "southeast", "southwest"]
DIRECTIONS = {
    "1p": CORNERS[:1],
    "2p": CORNERS[:2],
    "4p": CORNERS,
    "8p": [*CORNERS, "east", "west", "north", "south"],
    "1s": [*CORNERS[:2], "north"],
    "2s": [*CORNERS, "north", "south"],
    "4s": [*CORNERS, "east", "west", "north", "south"],
}


def solve(run: Run) -> None:
    if run.given.objective != "most" or run.input.suffix == ".dat":
        raise Refusal("this peer takes only boxes and `--objective most`")
    model = run.given.model
    labels = read(run.input, model)
    # Its candidates lie at quarters of a side, which become whole numbers here.
    boxes = [(4 * x, 4 * y, 4 * w, 4 * h, "") for x, y, w, h in labels.rows]
    limit = 2 * max(max(abs(x) + w, abs(y) + h) for x, y, w, h, _ in boxes)
    placed, _ = get_non_overlapping_boxes(
        boxes,
        xlims=(-limit, limit),
        ylims=(-limit, limit),
        aspect_ratio=1,
        # It needs some distance to tell directions apart. The margin lets labels touch even so.
        margin=-0.1 / (2 * limit),
        min_distance=0.001 / (2 * limit),
        max_distance=0.001 / (2 * limit),
        verbose=False,
        nbr_candidates=0,
        draw_all=False,
        scatter_xy=None,
        lines_xyxy=None,
        scatter_sizes=None,
        scatter_plot_bbs=None,
        text_scatter_sizes=None,
        direction=DIRECTIONS[model],
        draw_lines=False,
        avoid_label_lines_overlap=False,
        avoid_crossing_label_lines=False,
        priority_strategy=None,
    )
    corners: list[Corner | None] = [None] * len(boxes)
    for left, bottom, _, _, _, point in placed:
        x, y, w, h, _ = boxes[point]
        left, bottom = round(left), round(bottom)
        if model != "8p" or (2 * (x - left) / w, 2 * (y - bottom) / h) in POSITIONS:
            # Sliding every label down to the input's grid makes no overlap.
            corners[point] = left // 4, bottom // 4
    run.offer(len(corners) - corners.count(None), labels=labels.written(corners))
