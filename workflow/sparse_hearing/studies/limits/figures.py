"""When one ear separates."""

import pandas as pd
from matplotlib.figure import Figure

from sparse_hearing.figures.style import COLOURS, GREY, band, panels

# Each factor's title, its axis, and the amount that real sounds and the thesis's recipe have.
FACTORS = {
    "misfit": ("A  The dictionary's misfit", "Share of the real misfit", 1),
    "atoms": ("B  Sparseness, with no misfit", "Atoms in each source, of 75", None),
    "ripple_db": ("C  The HRTF's detail", "Random ripple added to each band (dB)", 0),
    "bandwidth_hz": ("D  Bandwidth", "Highest band (Hz)", 4000),
}


def limits(curves: pd.DataFrame) -> Figure:
    """When one ear separates three sounds (beyond the thesis)

    The thesis's recipe with one thing changed at a time: mean SNR, with 95% intervals over replicates. The dashed
    floor hands each source a third of the mixture, and the grey bar marks real sounds under the recipe as printed.
    A: each source lies between its fit by its own atoms (0) and the real frame (1). B: sources made of random
    atoms. C, D: real frames. The amounts are evenly spaced, not to scale, and A and B are logarithmic
    above 10 dB.
    """
    figure, axes = panels(2, 2, 5, sharey="row")
    for panel, (factor, (title, label, real)) in zip(axes.flat, FACTORS.items()):
        own = curves[curves.factor == factor]
        amounts = sorted(set(own.amount))
        places = range(len(amounts))
        for colour, marker, (ensemble, rows) in zip(COLOURS, "os^", own.groupby("ensemble")):
            band(
                panel,
                places,
                rows.snr_db,
                rows.low_db,
                rows.high_db,
                color=colour,
                marker=marker,
                label=ensemble,
            )
        panel.plot(places, own.groupby("amount").floor_snr_db.mean(), "--", color=GREY, label="floor")
        if real is not None:
            panel.axvline(amounts.index(real), color=GREY, alpha=0.2, linewidth=10, zorder=0)
        panel.set(title=title, xlabel=label, ylabel="SNR (dB)")
        panel.set_xticks(places, [f"{amount:g}" for amount in amounts])
    axes[0, 0].set_yscale("symlog", linthresh=10)
    axes[0, 0].set_yticks([0, 5, 10, 30, 100], ["0", "5", "10", "30", "100"])
    axes[0, 0].set_ylim(-2, 160)
    rescaled = curves[curves.factor == "misfit_rescaled"].groupby("ensemble")
    for colour, (_, rows) in zip(COLOURS, rescaled):
        axes[0, 0].plot(range(len(rows)), rows.snr_db, ":", color=colour)
    axes[0, 0].plot([], ":", color="black", label="atoms rescaled after the HRTF")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=5)
    return figure
