"""Olshausen and Field's Figs 6 to 8, and their sweep over priors."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from sparse_hearing.figures.images import show, square, tiled
from sparse_hearing.figures.style import BLUE, GREY, ORANGE, panels
from sparse_hearing.signals.whitening import CUTOFF

CONTROLS = {
    "printed_start": "Eq 21 as printed",
    "no_whitening": "No whitening",
    "no_low_pass": "No low-pass filter",
    "gaussian_prior": "Gaussian prior",
    "gaussian": "Control: Gaussian patches",
}


def mosaic(functions: pd.Series) -> np.ndarray:
    return tiled(map(square, functions), int(np.ceil(len(functions) ** 0.5)))


def whitening(preprocessing: pd.DataFrame) -> Figure:
    """Whitening and low-pass filtering (Olshausen and Field Fig 6)

    A, B: a picture before and after the filter. C: neighbouring pixels are correlated before it and less so
    after. D: the filter removes the corners of the frequency plane; the circle is its cutoff, 200 cycles in
    512 pixels. E, F: its profile in frequency (Eq 20) and in space.
    """
    figure, axes = panels(2, 3, 4.6)
    arrays = dict(zip(preprocessing.name, preprocessing["values"]))
    for panel, name, letter, colour in zip(axes[0], ("picture", "whitened"), "AB", (ORANGE, BLUE)):
        image = square(arrays[name] - arrays[name].mean()) / arrays[name].std()
        show(panel, image.clip(-3, 3), f"{letter}  {name.capitalize()}")
        axes[0, 2].plot(
            image[::12, :-1:12].flat,
            image[::12, 1::12].flat,
            ".",
            ms=1,
            c=colour,
            label=name,
            zorder=3 if name == "picture" else 2,
        )
    axes[0, 2].set(
        title="C  Sphering", xlabel="Pixel (SD)", ylabel="Next pixel (SD)", xlim=(-4, 4), ylim=(-4, 4)
    )
    axes[0, 2].legend(markerscale=6, loc="upper left")
    frequency = arrays["frequency"]
    gain = square(arrays["response"])
    kernel = arrays["kernel"]
    axes[1, 0].imshow(gain, extent=(-0.5, 0.5, -0.5, 0.5))
    axes[1, 0].add_patch(Circle((0, 0), CUTOFF, fill=False, color="white", linestyle="--"))
    axes[1, 0].set(title="D  Frequency plane", xlabel="$f_x$ (cycles/pixel)", ylabel="$f_y$ (cycles/pixel)")
    axes[1, 1].plot(frequency[frequency >= 0], gain[len(gain) // 2, frequency >= 0])
    axes[1, 1].set(title="E  In frequency", xlabel="Frequency (cycles/pixel)", ylabel="R(f)")
    axes[1, 2].plot(np.arange(len(kernel)) - len(kernel) // 2, kernel, "o-")
    axes[1, 2].set(title="F  In space", xlabel="Position (pixels)", ylabel="Weight")
    return figure


def functions(main_basis: pd.DataFrame) -> Figure:
    """The learned basis functions (Olshausen and Field Fig 7)

    Each covers the same 12×12 pixels, and is scaled to fill the grey scale, with zero always the same grey.
    """
    figure, axes = panels(1, 1, 7.2)
    show(axes, mosaic(main_basis.function), "")
    return figure


def frequencies(tiling: pd.DataFrame, main_basis: pd.DataFrame, spectra: pd.DataFrame) -> Figure:
    """The functions tile spatial frequency (Olshausen and Field Fig 8)

    A: the frequency of each function's Gabor fit; open circles are fits that explain under 80%, and the arc
    is the filter's cutoff. B: the quality of the fits. C: bandwidths at half amplitude of the good fits;
    triangles lie above the axis. D: eigenvalues of the held-out patches and squared singular values of the
    basis, with the knee of each.
    """
    figure, ((plane, quality), (widths, power)) = panels(2, 2, 4.6)
    for good, fits in tiling.groupby("good"):
        wave = fits.cycles_per_px.to_numpy() * np.exp(1j * np.radians(fits.orientation_deg.to_numpy()))
        plane.plot(wave.real, wave.imag, "o", color=BLUE if good else GREY, mfc=None if good else "none")
    plane.add_patch(Circle((0, 0), CUTOFF, fill=False, color=GREY, linestyle="--"))
    plane.set(title="A  Tiling", xlabel="$f_x$ (cycles/pixel)", ylabel="$f_y$ (cycles/pixel)")
    plane.set(xlim=(-0.5, 0.5), ylim=(-0.01, 0.5), aspect="equal")
    quality.hist(100 * main_basis.explained, np.linspace(0, 100, 41))
    quality.set(title="B  Gabor fits", xlabel="Energy explained (%)", ylabel="Functions")
    for wide, fits in tiling[tiling.good].groupby(tiling.bandwidth_octaves > 4):
        widths.plot(fits.cycles_per_px, fits.bandwidth_octaves.clip(upper=4), "^" if wide else "o", c=BLUE)
    widths.set(title="C  Bandwidth", xlabel="Frequency (cycles/pixel)", ylabel="Octaves", ylim=(0, 4.2))
    for (name, spectrum), colour in zip(spectra.groupby("of"), (BLUE, ORANGE)):
        count = spectrum.dimensions.iloc[0]
        power.semilogy(spectrum["rank"], spectrum.share, color=colour, label=f"{name}: {count}")
        power.axvline(count, color=colour, linestyle=":")
    power.set(title="D  Effective dimensions", xlabel="Rank", ylabel="Share of power", ylim=(1e-7, 0.2))
    power.legend(loc="lower left")
    return figure


def priors(
    bases: pd.DataFrame,
    controls: pd.DataFrame,
    others: pd.DataFrame,
    infomax: pd.DataFrame,
    sweep: pd.DataFrame,
) -> Figure:
    """The basis under other priors and weights of sparseness (Olshausen and Field, Results)

    The first 36 functions of each basis: the sweep, then the main basis with one thing changed, all from the same
    start; then Bell and Sejnowski's basis, from pictures without the low-pass filter. Last panel: the share of
    all functions that are localised, oriented and bandpass at once, with 95% intervals over replicates.
    """
    shown = {
        f"{prior.title()}, λ/σ = {sparseness:g}": basis
        for (prior, sparseness), basis in bases.groupby(["prior", "sparseness"])
    }
    shown |= {title: controls[controls.control == name] for name, title in CONTROLS.items()}
    shown["Stopping rule as printed"] = others[others.control == "printed_stop"]
    shown["Bell and Sejnowski's rule"] = infomax
    rows = len(shown) // 3 + 1
    figure, grid = panels(rows, 3, 2.5 * rows)
    *axes, summary = grid.flat[: len(shown) + 1]
    for spare in grid.flat[len(shown) + 1 :]:
        spare.axis("off")
    for panel, (title, basis) in zip(axes, shown.items()):
        show(panel, mosaic(basis.function[:36]), title)
    for prior, shares in sweep.groupby("prior"):
        errors = 100 * np.array([shares.value - shares.low, shares.high - shares.value])
        summary.errorbar(shares.sparseness, 100 * shares.value, errors, fmt="o-", label=prior.title())
    summary.set(title="Gabor-like functions", xlabel="λ/σ", ylabel="Share (%)", ylim=(-2, 102))
    summary.legend()
    return figure
