"""A drawing of the frames that hold dampers, and of where they stand in plan."""

import math
from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dampwise.building.assembly import diagonal_ends
from dampwise.building.grid import Direction, Grid, across
from dampwise.report.style import COLOURS, GREY, INK, new_figure
from dampwise.study.summary import ScheduledDamper

BLUE = COLOURS["protected"]
LINE_OF_TEXT = 0.24  # inches


def draw_building(grid: Grid, direction: Direction, dampers: Sequence[ScheduledDamper]) -> Figure:
    alike: dict[object, list[int]] = {}
    for frame in sorted({damper.frame for damper in dampers}) or [1]:
        contents = tuple((d.storey, d.bay, d.coefficient, d.exponent) for d in dampers if d.frame == frame)
        alike.setdefault(contents, []).append(frame)

    figure = new_figure(len(alike) * max(3.4, LINE_OF_TEXT * len(grid.storeys) + 1))
    cells = figure.add_gridspec(len(alike), 2, width_ratios=(2.3, 1))
    for row, frames in enumerate(alike.values()):
        axes = figure.add_subplot(cells[row, 0])
        _draw_elevation(axes, grid, direction, [damper for damper in dampers if damper.frame == frames[0]])
        axes.set_title(f"Frame{'s' * (len(frames) > 1)} {', '.join(map(str, frames))} along {direction}")
    _draw_plan(figure.add_subplot(cells[0, 1]), grid, direction, dampers)
    return figure


def _draw_elevation(axes: Axes, grid: Grid, direction: Direction, dampers: Sequence[ScheduledDamper]) -> None:
    lines, levels = grid.lines(direction), grid.elevations
    axes.vlines(lines, 0, levels[-1], color=INK, linewidth=2.2)
    axes.hlines(levels[1:], 0, lines[-1], color=INK, linewidth=1.6)
    axes.hlines(0, -0.8, lines[-1] + 0.8, color=GREY, linewidth=3)
    for damper in dampers:
        foot, head = (lines[line - 1] for line in diagonal_ends(damper.bay, len(lines) - 1))
        bottom, top = levels[damper.storey - 1 : damper.storey + 1]
        for start, end, width in ((0.0, 1.0, 1.5), (0.38, 0.62, 22 / math.sqrt(len(levels) + 4))):
            x, z = ([a + share * (b - a) for share in (start, end)] for a, b in ((foot, head), (bottom, top)))
            axes.plot(x, z, color=BLUE, linewidth=width, solid_capstyle="butt")
    for storey in grid.storey_numbers:
        sizes = {f"C = {d.coefficient:g}, α = {d.exponent:g}" for d in dampers if d.storey == storey}
        middle = (levels[storey - 1] + levels[storey]) / 2
        label = "; ".join(sorted(sizes)) or "no damper"
        axes.annotate(
            label, (lines[-1], middle), (10, 0), textcoords="offset points", va="center", color=BLUE if sizes else GREY
        )
    _finish(axes, f"{direction} (m)", "Height (m)", lines, levels)


def _draw_plan(axes: Axes, grid: Grid, direction: Direction, dampers: Sequence[ScheduledDamper]) -> None:
    lines, frames = grid.lines(direction), grid.lines(across(direction))
    axes.vlines(lines, 0, frames[-1], color=GREY, linewidth=1)
    axes.hlines(frames, 0, lines[-1], color=GREY, linewidth=1)
    for frame, bay in sorted({(damper.frame, damper.bay) for damper in dampers}):
        axes.hlines(frames[frame - 1], lines[bay - 1], lines[bay], color=BLUE, linewidth=5)
    axes.set_title("Plan")
    _finish(axes, f"{direction} (m)", f"{across(direction)} (m)", lines, frames)


def _finish(axes: Axes, x_label: str, y_label: str, x_lines: Sequence[float], y_lines: Sequence[float]) -> None:
    axes.set(xlabel=x_label, ylabel=y_label, aspect="equal")
    axes.set_xticks(x_lines[:: 1 + len(x_lines) // 7])
    axes.set_yticks(y_lines[:: 1 + len(y_lines) // 16])
    axes.grid(visible=False)
    axes.spines[:].set_visible(False)
