"""Scores of separated waveforms."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from sparse_hearing.config.design import Design
from sparse_hearing.figures.style import BLUE, GREEN, GREY, ORANGE, PURPLE, band, panels, plain
from sparse_hearing.studies.waveforms.choice import materials_of
from sparse_hearing.studies.waveforms.summary import GROUPS, summarise

METHODS = {
    "persistent": ("ours", BLUE),
    "thesis": ("the thesis's", ORANGE),
    "ideal_mask": ("ideal mask", GREY),
}
ROOM_METHODS = {
    "ours": ("ours", BLUE),
    "fastmnmf2": ("FastMNMF2", GREEN),
    "no_dictionary": ("ours, without their dictionary", PURPLE),
    "ideal_mask": ("ideal mask", GREY),
}
STEREO_METHODS = {"ours": ("ours", BLUE), "fastmnmf2": ("FastMNMF2", GREEN), "auxiva": ("AuxIVA", ORANGE)}
BUNDLED_LABELS = {
    "instruments": "instruments",
    "unseen_notes": "unseen notes",
    "other_instruments": "other set, head",
    "speech": "speech",
}
MISHAP_LABELS = {"identical": "two identical", "wrong_head": "wrong HRTF"}


def _row_labels(design: Design) -> dict[tuple[str, str], str]:
    """By material and condition, from the top."""
    materials = materials_of(design)
    ensembles = {
        name: plain(design.label(name))
        for name, material in materials.by_name.items()
        if material.is_ensemble
    }
    names = ensembles if len(ensembles) == len(materials.by_name) else BUNDLED_LABELS | ensembles
    labels = {(name, "plain"): label for name, label in names.items()}
    for condition, label in MISHAP_LABELS.items():
        labels[materials.varied, condition] = f"{names[materials.varied]}, {label}"
    return labels


def _dots(axes: Axes, rows: pd.DataFrame, labels: dict[tuple[str, str], str]) -> None:
    place = pd.Series([list(labels).index(key) for key in zip(rows.material, rows.condition)], rows.index)
    for shift, (method, (label, colour)) in zip((-0.2, 0, 0.2), METHODS.items()):
        points = rows[rows.method == method]
        axes.hlines(place[points.index] + shift, points.low_db, points.high_db, color=colour)
        axes.plot(points.improvement_db, place[points.index] + shift, "o", color=colour, label=label)
    axes.axvline(0, color="black", linewidth=0.8, linestyle="--", label="the mixture")
    axes.set_yticks(range(len(labels)), list(labels.values()))
    axes.set(ylim=(len(labels) - 0.5, -0.5), xlabel="SI-SDR improvement (dB)")


def _curve(axes: Axes, x: pd.Series, rows: pd.DataFrame, colour: str, label: str) -> None:
    band(axes, x, rows.improvement_db, rows.low_db, rows.high_db, color=colour, marker="o", label=label)


def scores(parts: pd.DataFrame, design: Design) -> Figure:
    """Three real sounds, 90° apart, separated (beyond the papers)

    Means with 95% intervals over mixtures. Test pieces of single notes, and of a kind with under ten files, are
    other moments of the training recordings; "unseen notes" holds whole notes out. Of only two kinds, one plays
    at both sides. The ideal mask treats each ear alone, so two ears together can pass it.
    """
    summary = summarise(parts)["summary"]
    labels = _row_labels(design)
    figure, axes = panels(1, 2, 0.9 + 0.35 * len(labels), sharey=True)
    for panel, ears, title in zip(axes, (1, 2), ("A  One ear", "B  Two ears")):
        _dots(panel, summary[summary.ears == ears], labels)
        panel.set_title(title)
    figure.legend(*axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=4)
    return figure


def _with_plain_points(parts: pd.DataFrame) -> pd.DataFrame:
    """The plain mixtures of the same sounds are the curves' points at 90° apart, and at no error."""
    varied = parts[parts.condition != "plain"]
    same = parts[
        (parts.condition == "plain")
        & parts.material.isin(varied.material)
        & parts.mixture.isin(varied.mixture)
    ]
    at_90 = same.assign(condition="separation_deg", amount=90)
    exact = same.assign(condition="position_error_deg", amount=0)
    return pd.concat([varied, at_90, exact]).drop_duplicates([*GROUPS, "mixture", "place"])


def conditions(parts: pd.DataFrame) -> Figure:
    """Separation against the angle, errors in the positions, and noise (beyond the papers)

    Means with 95% intervals over mixtures. The middle source is straight ahead. Zero is the
    mixture itself. The noise is white, independent at the ears, and left in the outputs.
    """
    summary = summarise(_with_plain_points(parts))["summary"]
    figure, axes = panels(2, 3, 4.4, sharey="row", sharex="col")
    labels = {
        "separation_deg": "Angle between sources (°)",
        "position_error_deg": "Error in each position (°)",
        "noise_snr_db": "Mixture over noise (dB)",
    }
    for row, ears, name in zip(axes, (1, 2), ("One ear", "Two ears")):
        for panel, (condition, label) in zip(row, labels.items()):
            for method, (legend, colour) in METHODS.items():
                points = summary[
                    (summary.ears == ears) & (summary.condition == condition) & (summary.method == method)
                ]
                _curve(panel, points.amount, points, colour, legend)
            panel.axhline(0, color="black", linewidth=0.8, linestyle="--")
            panel.set(title=name, xlabel=label if ears == 2 else "")
        row[0].set_ylabel("SI-SDR improvement (dB)")
    title = plain(f"Mixtures of {summary.material.iloc[0]}")
    figure.legend(*axes[0, 0].get_legend_handles_labels(), loc="outside upper center", ncols=3, title=title)
    return figure


def rooms(summary: pd.DataFrame, directions: pd.DataFrame) -> Figure:
    """Talkers in rooms, heard by an unknown head (beyond the papers)

    Means with 95% intervals over mixtures, for the largest number of talkers; zero is the mixture. With two ears
    both methods are told only the count, and FastMNMF2 is scored in its best order. One ear is scored with a
    dictionary of the talkers and no directions, and with the directions and a dictionary of others. C and D
    are over one to four talkers.
    """
    figure, axes = panels(2, 2, 5, sharex=True)
    most = summary[summary.talkers == summary.talkers.max()].sort_values("rt60_s")
    for panel, ears, title in zip(axes[0], (2, 1), ("A  Two ears", "B  One ear")):
        for method, (label, colour) in ROOM_METHODS.items():
            points = most[(most.ears == ears) & (most.method == method)]
            if len(points):
                _curve(panel, points.rt60_s, points, colour, label)
        panel.axhline(0, color="black", linewidth=0.8, linestyle="--")
        panel.set(title=f"{title}, {most.talkers.max()} talkers", ylabel="SI-SDR improvement (dB)")
    axes[0, 1].sharey(axes[0, 0])
    means = directions.assign(right=directions.found == directions.talkers).groupby(["rt60_s", "room"])
    means = means[["error_deg", "right"]].mean().reset_index()
    axes[1, 0].plot(means.rt60_s, means.error_deg, "o-", color=BLUE)
    axes[1, 0].set(
        title="C  Direction, two ears", ylabel="Mean error (°)", ylim=(0, 1.3 * max(means.error_deg.max(), 1))
    )
    axes[1, 1].plot(means.rt60_s, means.right, "o-", color=BLUE)
    axes[1, 1].set(title="D  Count, two ears", ylabel="Share that is right", ylim=(0, 1.05))
    for panel in axes[1]:
        panel.set_xlabel("Reverberation time, RT60 (s)")
    entries = {label: line for panel in axes[0] for line, label in zip(*panel.get_legend_handles_labels())}
    figure.legend(entries.values(), entries, loc="outside upper center", ncols=4)
    return figure


def stereo(summary: pd.DataFrame) -> Figure:
    """Two talkers in ordinary stereo (beyond the papers)

    Means with 95% intervals over simulated scenes; zero is the mixture. A phone has microphones 8 to 15 cm apart.
    Our method is given nothing but the sound, and the percentage says how often it counts the talkers right.
    FastMNMF2 and AuxIVA are told the count. Each method is scored in its best order.
    """
    ours = summary[summary.method == "ours"]
    figure, axes = panels(1, 1, 1.2 + 0.3 * len(ours))
    rows = dict(zip(ours.scene, range(len(ours))))
    for shift, (method, (label, colour)) in zip((-0.2, 0, 0.2), STEREO_METHODS.items()):
        points = summary[summary.method == method]
        axes.hlines(points.scene.map(rows) + shift, points.low_db, points.high_db, color=colour)
        axes.plot(points.improvement_db, points.scene.map(rows) + shift, "o", color=colour, label=label)
    axes.axvline(0, color="black", linewidth=0.8, linestyle="--")
    axes.set_yticks(range(len(ours)), [f"{row.scene} ({row.counted:.0%})" for row in ours.itertuples()])
    axes.set(xlabel="SI-SDR improvement (dB)", ylim=(len(ours) - 0.5, -0.5))
    figure.legend(loc="outside upper center", ncols=3)
    return figure
