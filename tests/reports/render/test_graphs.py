"""What plotly is told to draw, and what is drawn on paper, read back against the axes."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from apps.presentation.figure import BAND, EN_SCALE, GAP, Graph, Grid, Trace, day_number
from apps.presentation.plotly import plotly_figure, plotly_json
from apps.reports.render.pdf.drawing import draw

RED = "#ff0000"
BARS = Trace(name="Bars", x=(0.0, 1.0), y=(-2.0, 5.0), error=(4.0, 1.0), colour=RED)
GRAPH = Graph(traces=(BARS,), y_title="d / µGal", categories=("A", "B"), zero_line=True)


def reader(drawing):
    """From a height on paper to a value, by the labels of the y axis."""
    ticks = [
        (one.at[1], float(one.text.replace("−", "-")))
        for one in drawing.labels
        if one.align == "right"
    ]
    (down, low), (up, high) = ticks[0], ticks[-1]
    return lambda y: pytest.approx(low + (y - down) * (high - low) / (up - down), abs=0.01)


def lines(drawing, colour=RED):
    return [line for stroke in drawing.strokes if stroke.colour == colour for line in stroke.lines]


def test_on_paper_a_bar_reaches_u_above_and_below_its_marker_over_its_name():
    drawing = draw(GRAPH, 400)
    value = reader(drawing)
    names = {one.at[0]: one.text for one in drawing.labels if one.align == "center"}
    bars = {names[a[0]]: [value(a[1]), value(b[1])] for a, b in lines(drawing) if a[0] == b[0]}
    assert bars == {"A": [-6, 2], "B": [4, 6]}
    caps = [value(a[1]) for a, b in lines(drawing) if a[1] == b[1]]
    assert caps == [-6, 2, 4, 6]
    dots = [dot for stroke in drawing.strokes for dot in stroke.dots]
    assert [(names[x], value(y)) for x, y in dots] == [("A", -2), ("B", 5)]
    assert all(0 < y < drawing.height for line in lines(drawing) for _, y in line)


def test_plotly_gets_symmetric_bars_of_the_whole_u():
    [trace] = plotly_figure(GRAPH)["data"]
    assert (trace["x"], trace["y"]) == ([0, 1], [-2, 5])
    bars = {"type": "data", "array": [4, 1], "color": RED, "thickness": 1.2, "width": 3}
    assert trace["error_y"] == bars


def test_a_band_encloses_its_line_in_both():
    graph = replace(GRAPH, traces=(replace(BARS, marker="band"),))
    assert plotly_figure(graph)["data"][0]["y"] == [2, 6, 4, -6]
    drawing = draw(graph, 400)
    [outline] = lines(drawing, BAND)
    assert [reader(drawing)(y) for _, y in outline] == [-6, 4, 6, 2]


def test_a_gap_breaks_a_line_and_a_time_of_day_is_kept():
    x = tuple(day_number(datetime(2025, 1, 1, hour, 30, tzinfo=UTC)) for hour in range(5))
    trace = Trace(name="g", x=x, y=(1.0, 2.0, GAP, 3.0, 4.0), marker="line", colour=RED)
    graph = Graph(traces=(trace,), y_title="", dates=True)
    [drawn] = plotly_figure(graph)["data"]
    assert (drawn["x"][1], drawn["y"]) == ("2025-01-01 01:30:00", [1, 2, None, 3, 4])
    assert "NaN" not in plotly_json(graph)
    drawing = draw(graph, 400)
    assert [[reader(drawing)(y) for _, y in line] for line in lines(drawing)] == [[1, 2], [3, 4]]
    assert any("01:00" in one.text for one in drawing.labels)


def test_only_the_hollow_markers_are_open():
    graph = replace(GRAPH, traces=(replace(BARS, hollow=(False, True)),))
    assert plotly_figure(graph)["data"][0]["marker"]["color"] == [RED, "#ffffff"]
    drawing = draw(graph, 400)
    fills = [(one.fill, reader(drawing)(one.dots[0][1])) for one in drawing.strokes if one.dots]
    assert fills == [(RED, -2), ("#ffffff", 5)]


def test_a_cell_of_a_map_has_its_colour_beside_its_rows_name():
    grid = Grid(("A", "B"), ("10", "20"), ((None, 3.0), (-2.0, 0.0)))
    graph = Graph(traces=(), y_title="", categories=("10", "20"), grid=grid)
    assert plotly_figure(graph)["data"][0]["z"] == [[None, 3], [-2, 0]]
    drawing = draw(graph, 400)
    at = {one.text: one.at for one in drawing.labels}
    for colour, row, column in ((EN_SCALE[-1], "A", "20"), (EN_SCALE[0], "B", "10")):
        (left, top), _, (right, bottom), *_ = lines(drawing, colour)[-1]
        assert left < at[column][0] < right
        assert top < at[row][1] < bottom
