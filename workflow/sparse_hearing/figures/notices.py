"""What a run adds to any of its figures: that it is a toy, and whose sounds it shows."""

import textwrap

from matplotlib.figure import Figure

from sparse_hearing.figures.style import GREY, RED, plain

TOY = "Toy run (preset smoke): this means nothing"
LETTERS_PER_INCH = 19


def add_notices(figure: Figure, is_toy: bool, footnote: str) -> None:
    """Both lie outside the figure's own area, so that they cover nothing. The runner saves it with room for them."""
    if not (is_toy or footnote):
        return
    # Laid out first, or the figure's legends would move out with the edge of that box.
    figure.draw_without_rendering()
    figure.set_layout_engine(None)
    for legend in figure.legends:
        legend.set_bbox_to_anchor((0, 0, 1, 1), figure.transFigure)
    if is_toy:
        figure.text(0.5, 1, TOY, ha="center", va="bottom", color=RED, fontsize=10, fontweight="bold")
    if footnote:
        lines = textwrap.fill(footnote, int(LETTERS_PER_INCH * figure.get_figwidth()))
        figure.text(0.01, 0, plain(lines), va="top", color=GREY, fontsize=6.5)
