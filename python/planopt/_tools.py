"""One function a tool. This file is written by

INSTA_UPDATE=always cargo test --workspace --test keywords
"""

from collections.abc import Mapping, Sequence
from typing import Literal

from ._result import Result
from ._solving import solve
from ._types import Data, FilePath


def symbol_maps(
    data: Data,
    *,
    objective: Literal["total", "min"] | None = None,
    drawing: Literal["stacking", "physical"] | None = None,
    method: Literal["auto", "m1", "m2", "am", "am-all", "am++", "grasp", "greedy", "largest-first"] | None = None,
    no_decomposition: bool = False,
    value: str | None = None,
    size: float | None = None,
    max_value: float | None = None,
    min_size: float | None = None,
    projection: Literal["mercator", "equal-area", "none"] | None = None,
    plot: bool = False,
    log: Literal["x", "y", "xy"] | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    names: int | Literal["all", "none"] | None = None,
    name_size: float | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Stack the disks of a proportional symbol map so that the most outline shows.

    The keywords are the flags of `symbol-maps solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        objective: What to maximise [default: total]
            - total: The visible outline of all disks together
            - min: The visible outline of the disk that shows least
        drawing: How the disks may lie on each other [default: stacking]
            - stacking: One order of all disks
            - physical: Any way that paper disks could lie, interleaved too
        method: How to solve it [default: auto]
            - auto: The fastest route that we know (every variant)
            - m1: The level model of Kunigami et al. (total, stacking)
            - m2: Their graph orientation model, GOM (every variant but min, stacking)
            - am: The arc model of Cano et al., from maximal arcs (every variant but min, stacking)
            - am-all: The arc model from all 2-cycles (every variant but min, stacking)
            - am++: The arc model with both liftings (every variant but min, stacking)
            - grasp: A heuristic: randomised greedy stackings, improved locally (total)
            - greedy: The greedy stacking: optimal for min, stacking, and a heuristic for every
            other variant
            - largest-first: The baseline: the largest disk at the bottom (every variant)
        no_decomposition: Solve the map as a whole, and not by components and blocks
        value: The column to which the symbols' areas are proportional [default: value, population
            or the only column of numbers]
        size: The radius of the largest symbol, in percent of the map's longer side [default: by the
            values]
        max_value: Fix the scale, so that maps of several years compare: this value has the radius
            of `size`, which is then 5 by default
        min_size: The least radius of a symbol, in percent of the map's longer side
        projection: How longitude and latitude become a flat map [default: mercator]
            - mercator: Web Mercator, as in web maps
            - equal-area: Lambert's azimuthal projection for a region, Equal Earth for the world
            - none: The coordinates as they are
        plot: Take x and y for data: scale each to an axis of its own, and draw the axes
        log: Make these axes logarithmic; implies `plot`
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        names: Name the N most important symbols, `all` or `none` [default: 30 or all of up to 50,
            but fewer if they are long]
        name_size: The size of those names in pixels [default: 12, or less for many]
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        font: A TrueType or OpenType file; may be repeated. What these lack comes from the built-in
            DejaVu Sans, and then from the system's fonts
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "symbol-maps",
        locals(),
        switches=["no_decomposition", "plot", "no_verdict", "no_legend"],
        repeated=["sheet", "layer", "crs", "font"],
        tables=["outline"],
    )


def point_labeling(
    data: Data,
    *,
    objective: Literal["most", "conflict-free", "size"] | None = None,
    model: Literal["4p", "1p", "2p", "8p", "1s", "2s", "4s"] | None = None,
    method: Literal["auto", "constraint-graph", "mncflp", "mncflp-strong", "lagrangean", "greedy", "annealing"] | None = None,
    leaders: bool = False,
    reach: float | None = None,
    unambiguous: bool | None = None,
    hide_unlabelled: bool = False,
    top: int | None = None,
    radius: float | None = None,
    gap: float | None = None,
    padding: float | None = None,
    avoid_points: bool | None = None,
    frame: Sequence[float] | None = None,
    obstacles: Data | None = None,
    prefer: Literal["ne", "nw", "se", "sw", "e", "w", "n", "s"] | Sequence[Literal["ne", "nw", "se", "sw", "e", "w", "n", "s"]] | None = None,
    preference_cost: float | None = None,
    weight: str | None = None,
    text: str | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    font_size: float | None = None,
    map_size: float | None = None,
    projection: Literal["mercator", "equal-area", "none"] | None = None,
    plot: bool = False,
    log: Literal["x", "y", "xy"] | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Place the most point labels without overlap.

    The keywords are the flags of `point-labeling solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        objective: What to maximise [default: most]
            - most: Labels placed, none of which overlap
            - conflict-free: Labels that overlap no other, with every point labelled (position
            models only)
            - size: The largest scale at which all labels fit
        model: Where a point may lie on its label, unless a column `model` says otherwise; with
            markers, the default is 4s [default: 4p]
            - 4p: At any corner
            - 1p: At the lower left corner
            - 2p: At a lower corner
            - 8p: At a corner or at the middle of a side
            - 1s: Anywhere on the bottom side
            - 2s: Anywhere on the bottom or the top side
            - 4s: Anywhere on any side
        method: How to solve it [default: auto]
            - auto: The fastest route that we know (everything)
            - constraint-graph: Klau and Mutzel's constraint graphs, solved iteratively (most and
            size; every model but 8p)
            - mncflp: The plain model of Mauri, Ribeiro and Lorena (conflict-free)
            - mncflp-strong: Their strengthened model (conflict-free)
            - lagrangean: Their Lagrangean decomposition, which may leave a gap (conflict-free)
            - greedy: A baseline: each label takes the first place that is free (everything)
            - annealing: A baseline: simulated annealing (everything)
        leaders: Let a label stand away from its point, joined to it by a straight line
        reach: The length of the longest leader [default: 130]
        unambiguous: Keep a label without a leader nearer to its own point than to any other
            [default: true with `leaders`, `plot` or `hide_unlabelled`]
        hide_unlabelled: Do not draw a point that gets no label, and let labels cover its place
        top: Seek labels for the N heaviest rows and the required ones; the others are points to
            avoid
        radius: The radius of the points' markers, unless a column `r` says otherwise [default: 2.5]
        gap: The distance from a point to its label [default: 0, or 3 for text; 2 from the rim of a
            marker]
        padding: The least distance between two labels [default: 0, or 1 for text; 0.5 with markers]
        avoid_points: Keep labels off the other points [default: false, or true for text, plots and
            `top`]
        frame: A box that no label leaves, in the input's coordinates; for a plot, the ends of its
            axes
        obstacles: A file of polygons, lines or points that no label meets, or a table of boxes with
            the columns left, bottom, right and top
        prefer: The best positions, best first, after that of a column `prefer`
        preference_cost: What each step down the order of positions costs; without it, preferences
            only break ties
        weight: The column of the labels' weights [default: weight, if there is one]
        text: The column of the labels' text [default: name, label or text]
        font: A TrueType or OpenType file; repeat it for other scripts [default: the built-in DejaVu
            Sans, and then the system's fonts]
        font_size: The size of the text, unless a column `font_size` says otherwise [default: 11]
        map_size: The longer side of the box around the points, or a plot's width [default: 700, or
            744]
        projection: How longitude and latitude become a flat map [default: mercator]
            - mercator: Web Mercator, as in web maps
            - equal-area: Lambert's azimuthal projection for a region, Equal Earth for the world
            - none: The coordinates as they are
        plot: Take x and y for data: scale each to an axis of its own, and draw the axes
        log: Make these axes logarithmic; implies `plot`
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "point-labeling",
        locals(),
        switches=["leaders", "hide_unlabelled", "plot", "no_verdict", "no_legend"],
        repeated=["font", "sheet", "layer", "crs"],
        tables=["obstacles", "outline"],
    )


def convex_partition(
    data: Data,
    *,
    cgshop: FilePath | None = None,
    start: FilePath | None = None,
    method: Literal["auto", "edges", "edges-lazy", "greedy", "greedy-flips", "maxsup", "maxsup-flips", "set-partition", "set-partition-faces", "branch-and-price"] | None = None,
    certificate: FilePath | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Partition a point set's hull into the fewest convex faces.

    The keywords are the flags of `convex-partition solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        cgshop: Also write the solution in the format of the CG:SHOP 2020 challenge
        start: Start from the partition in a solution file of this tool
        method: How to solve it [default: auto]
            - auto: The fastest route that we know: local search, and the model over all empty
            convex polygons
            - edges: Sapucaia's edge model, with all crossing constraints at once
            - edges-lazy: The edge model, with the crossing constraints added as they are violated
            - greedy: A heuristic: the best partition within a greedy triangulation of the edge
            model's relaxation
            - greedy-flips: The same, with the triangulation's flip edges
            - maxsup: A heuristic: the best partition within a triangulation that keeps most of the
            relaxation's support
            - maxsup-flips: The same, with the triangulation's flip edges
            - set-partition: The set-partition model over all empty convex polygons, with a row for
            each wedge
            - set-partition-faces: The same with a row for each face of the arrangement, for small
            sets
            - branch-and-price: The set-partition model by branch-and-price
        certificate: Also write a proof of the bound, which the command `verify` can check
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        font: A TrueType or OpenType file; may be repeated. What these lack comes from the built-in
            DejaVu Sans, and then from the system's fonts
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "convex-partition",
        locals(),
        switches=["no_verdict", "no_legend"],
        repeated=["sheet", "layer", "crs", "font"],
        tables=["outline"],
    )


def quadrangulation(
    data: Data,
    *,
    method: Literal["auto", "natural", "set-partition", "quad", "edges", "greedytri", "greedytri-flips", "delaunay", "delaunay-flips"] | None = None,
    certificate: FilePath | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Tile a two-coloured point set with convex quadrangles, flipping the fewest colours.

    The keywords are the flags of `quadrangulation solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        method: How to solve it [default: auto]
            - auto: The fastest route that we know: a search over all empty convex quadrangles in
            both colourings
            - natural: Sapucaia's natural model, with variables for colours, edges and quadrangles
            - set-partition: The pure set-partition model over coloured quadrangles
            - quad: A heuristic: that model over the quadrangles in its relaxation's support
            - edges: A heuristic: that model over the quadrangles whose edges are all in the support
            - greedytri: A heuristic: that model within a greedy triangulation of the relaxation
            - greedytri-flips: The same, with the triangulation's flip edges
            - delaunay: A baseline: that model within the Delaunay triangulation
            - delaunay-flips: The same, with the triangulation's flip edges
        certificate: Also write a proof of the bound, which the command `verify` can check
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        font: A TrueType or OpenType file; may be repeated. What these lack comes from the built-in
            DejaVu Sans, and then from the system's fonts
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "quadrangulation",
        locals(),
        switches=["no_verdict", "no_legend"],
        repeated=["sheet", "layer", "crs", "font"],
        tables=["outline"],
    )


def coarseness(
    data: Data,
    *,
    class_: str | float | None = None,
    each_class: bool = False,
    scores: FilePath | None = None,
    balanced: bool = False,
    shuffles: int | None = None,
    method: Literal["auto", "two-islands", "base", "base-lb", "base-lb-cut", "base-lb-ub", "base-lb-ub-cut", "column-generation", "column-generation-ub"] | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Measure how well the two colours of a point set separate into islands.

    The keywords are the flags of `coarseness solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        class_: Measure this class against all the others
        each_class: Measure every class against all the others, for a table of their scores
        scores: Also write the table of `each_class` as CSV
        balanced: Count a point as one over the size of its class, so that the score lies between 0
            and 1
        shuffles: Also solve N shuffles of the labels with the same effort, and rank the score among
            theirs
        method: How to solve it [default: auto]
            - auto: The fastest route that we know: local search, and a sieve of the islands for
            each discrepancy
            - two-islands: A heuristic: the best partition into one or two islands
            - base: Sapucaia's base model, with a variable for every island
            - base-lb: The base model, with two-islands as its lower bound
            - base-lb-cut: That, with the least-discrepancy constraints
            - base-lb-ub: The base model, with the lower bound and the iterative upper bound
            - base-lb-ub-cut: That, with the least-discrepancy constraints
            - column-generation: Branch-and-price, with the lower bound and the least-discrepancy
            constraints
            - column-generation-ub: The same, after the iterative upper bound
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        font: A TrueType or OpenType file; may be repeated. What these lack comes from the built-in
            DejaVu Sans, and then from the system's fonts
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "coarseness",
        locals(),
        switches=["each_class", "balanced", "no_verdict", "no_legend"],
        repeated=["sheet", "layer", "crs", "font"],
        tables=["outline"],
    )


def disk_cover(
    data: Data,
    *,
    sites: Data | None = None,
    radius: str | float | None = None,
    channels: Sequence[str | int] | None = None,
    weight: str | None = None,
    cost: str | None = None,
    colors: int | Literal["none"] | None = None,
    least_conflicts: bool = False,
    partial: bool = False,
    budget: str | float | None = None,
    times: int | None = None,
    method: Literal["auto", "arrangement", "lazy", "lazy-repair", "lazy-relax", "lazy-greedy", "benders-iterative", "benders-lazy", "greedy"] | None = None,
    no_blocks: bool = False,
    no_wheels: bool = False,
    no_lifting: bool = False,
    nearest: FilePath | None = None,
    columns: str | Sequence[str] | Mapping[str, str] | None = None,
    header_line: int | None = None,
    separator: Literal["tab", "semicolon", "bar", "space", "comma"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | float | None = None,
    sheet: str | float | Sequence[str | float] | None = None,
    layer: str | float | Sequence[str | float] | None = None,
    crs: str | float | Sequence[str | float] | None = None,
    missing: str | float | Sequence[str | float] | None = None,
    names: int | Literal["all", "none"] | None = None,
    name_size: float | None = None,
    outline: Data | None = None,
    outline_layer: str | float | None = None,
    land: Literal["auto", "always", "never"] | None = None,
    scale_bar: Literal["auto", "always", "never"] | None = None,
    title: str | None = None,
    subtitle: str | None = None,
    source: str | None = None,
    no_verdict: bool = False,
    no_legend: bool = False,
    width: str | float | None = None,
    dpi: int | None = None,
    theme: Literal["light", "dark", "transparent"] | None = None,
    color_by: str | None = None,
    color_scale: Literal["auto", "classes", "linear", "log"] | None = None,
    font: FilePath | Sequence[FilePath] | None = None,
    svg_text: Literal["mixed", "editable", "outlines"] | None = None,
    tooltip: str | Sequence[str] | None = None,
    output: FilePath | Sequence[FilePath] | None = None,
    time_limit: float | None = 60,
    memory_limit: str | float | None = None,
    threads: int | None = None,
    seed: int = 0,
    quiet: bool = False,
    verbose: bool = False,
) -> Result:
    """Cover points with the fewest disks that can be coloured without conflict.

    The keywords are the flags of `disk-cover solve`. None leaves a flag out.

    Args:
        data: A path, a data frame, a mapping of columns, or an array of rows
        sites: A table of the sites, with their positions and optionally r, built and channel;
            `data` then holds the points alone
        radius: The radius of each disk that has no r of its own, such as 300 or 2.5km; a bare
            number counts metres on the Earth, and else the unit of x and y
        channels: The names of the colours in tables and pictures, such as 1,6,11 [default: 0, 1, 2
            and so on]
        weight: The column of the points' weights, such as their population, for `budget` [default:
            1 each]
        cost: The column of the sites' costs; what the new sites cost then takes the place of the
            number of disks
        colors: How many colours, or channels, there are; `none` asks for a plain cover, whose disks
            may all meet [default: 3]
        least_conflicts: Let disks of one colour meet, in as few pairs as can be; ties go to fewer
            disks, or to cheaper ones
        partial: Leave out the points that no site reaches, and list them
        budget: Cover the most points, or the most weight, with at most N new disks; with `cost`,
            with new disks that cost at most N
        times: Cover each point with K disks; with `partial`, one that fewer sites reach gets all of
            those [default: 1]
        method: How to solve it [default: auto]
            - auto: The fastest route that we know
            - arrangement: Sapucaia's model with a variable for each disk and colour, and rows for
            the convex faces
            - lazy: That model with lazy colouring constraints
            - lazy-repair: The lazy model, with the heuristic that repairs rejected covers
            - lazy-relax: The lazy model, with the heuristic that keeps the disks of the relaxation
            - lazy-greedy: The lazy model, started from the greedy heuristic
            - benders-iterative: Logic-based Benders decomposition that solves its master anew after
            each round of cuts
            - benders-lazy: Logic-based Benders decomposition with lazy cuts, started from the
            greedy heuristic
            - greedy: A heuristic: randomised greedy covers, one colour after the other
        no_blocks: In Benders decomposition, colour a cover as a whole, and not block by block
        no_wheels: In Benders decomposition, use only no-good cuts, and no odd wheels
        no_lifting: In Benders decomposition, do not lift the odd wheels
        nearest: Also write the points, each with its nearest chosen site and the distance, as .csv
            or .geojson
        columns: Choose columns, as in x=Easting,y=Northing; or name those of a file without a
            header, as in id,y,x
        header_line: The line of the header; all above it is skipped
        separator: What stands between the cells
        decimal: What stands before the decimals
        encoding: The encoding of text that is not Unicode, such as windows-1250 or shift_jis
        sheet: The sheet of a workbook, by name or number; a second one is that of a further table
        layer: The layer of a GeoPackage, archive, KML or GPX file, by name or number; a second one
            is that of a further table
        crs: The coordinate system, such as EPSG:32631, or `none` for a plain plane; a second one is
            that of a further table [default: the file's own]
        missing: Cells that count as empty, in text too, such as NA,-999; or `none`
        names: Name the N most important symbols, `all` or `none` [default: 30 or all of up to 50,
            but fewer if they are long]
        name_size: The size of those names in pixels [default: 12, or less for many]
        outline: Draw the polygons and lines of a file under the map
        outline_layer: The layer of that file, by name or number
        land: Draw the built-in land and borders; `auto` does where the map has no other outline,
            and is at least 80 km wide [default: auto]
        scale_bar: Draw a scale bar, if the map has one scale; `auto` does where the disks are
            distances [default: auto]
        title: The title, or "" for none
        subtitle: A line under the title
        source: A line at the foot, such as "Source: Eurostat"
        no_verdict: Leave out the note that says what the solver has proved
        no_legend: Leave out the legend
        width: The page's width, in pixels or as 120mm, 12cm, 5in or 340pt [default: up to 800]
        dpi: The dots to an inch of a PNG file; at 96, it has as many as `width` says [default: 192]
        theme: The colours of the page [default: light]
            - light: Dark on white
            - dark: Light on nearly black
            - transparent: As light, without a background
        color_by: Colour the marks by this column, or `none`
        color_scale: How that column becomes colours [default: auto]
            - auto: Whichever suits the column
            - classes: One colour for each value
            - linear: A ramp, or for both signs two that meet at zero
            - log: A ramp with equal steps for equal ratios
        font: A TrueType or OpenType file; may be repeated. What these lack comes from the built-in
            DejaVu Sans, and then from the system's fonts
        svg_text: How SVG and HTML files hold text [default: mixed]
            - mixed: Outlines for labels, which must fit their places, and text for the rest
            - editable: Text throughout, in the viewer's fonts
            - outlines: Outlines throughout, which need no font
        tooltip: The only columns that an HTML page holds and shows, or `none` [default: all]
        output: Files to write within the time limit, as `Result.save` does
        time_limit: Seconds of wall time for the whole call, or None
        memory_limit: What the call may add to the process, such as 500MB, or `none`; a number
            counts megabytes [default: 4GB, or less on a small machine]
        threads: How many threads to use [default: one for each core]
        seed: The seed of all random choices
        quiet: Show no progress and no warnings
        verbose: Log the progress line by line
    """
    return solve(
        "disk-cover",
        locals(),
        switches=["least_conflicts", "partial", "no_blocks", "no_wheels", "no_lifting", "no_verdict", "no_legend"],
        repeated=["sheet", "layer", "crs", "font"],
        tables=["sites", "outline"],
    )
