"""The manual's generated pages on ferrets, measured rooms and ordinary stereo."""

import re
from typing import Any

import pandas as pd

from sparse_hearing.report.markdown import GENERATED, excerpt, heading, page, table, verdicts
from sparse_hearing.studies.predictions.encoding.comparisons import FAMILIES

ROOM_METHODS = {
    (2, "ours"): "ours, two ears",
    (2, "fastmnmf2"): "FastMNMF2, two ears",
    (1, "ours"): "ours, one ear, with 30 s of each talker",
    (1, "no_dictionary"): "ours, one ear, with no dictionary of the talkers",
    (2, "ideal_mask"): "ideal mask",
}
PEERS = {"fastmnmf2": "FastMNMF2", "auxiva": "AuxIVA"}
SURREY_RT60_S = {"A": 0.32, "B": 0.47, "C": 0.68, "D": 0.89}  # as the rooms' authors measured them
SCORE = "The score is the [SI-SDR improvement](glossary.md#scores) in dB: 0 is no better than the mixture."


def ferrets_page(claims: pd.DataFrame, scores: pd.DataFrame, measures: pd.DataFrame, preset: str) -> str:
    cc_norms = measures[measures.measure == "cc_norm"].set_index("system")
    means = cc_norms.value
    correlations = scores.groupby("model").r.mean()
    rows = []
    for family, models in FAMILIES.items():
        for place, (model, name) in enumerate(models.items()):
            cc_norm = "{value:.2f} ({low:.2f} to {high:.2f})".format(**cc_norms.loc[model])
            rows.append(["" if place else family, name, f"`{model}`", f"{correlations[model]:.2f}", cc_norm])
    return page(
        heading("Ferrets", preset),
        f"Do the models predict real neurons? {GENERATED} from the NS1 recordings of ferret auditory cortex, which are "
        "published at <https://osf.io/ayw2p/>. [Recorded neurons](studies/neurons.md) explains the models, and the "
        "[glossary](glossary.md#scores) the scores. Intervals are 95%, over units and clips.",
        excerpt(
            "ferrets",
            f"On {scores.unit.nunique()} units of ferret auditory cortex, with the `{preset}` preset, the thesis's "
            f"code predicts the responses with a score of {means.l1:.2f}, where 1 is as good as the neurons' own noise "
            f"allows. On the same input, a linear filter scores {means.l1_linear:.2f}, rectified random filters "
            f"{means.l1_random:.2f}, and learned ones {means.signed_filters:.2f}. A small neural network scores "
            f"{means.network:.2f}.",
        ),
        "Models can be compared only if they hear the same.",
        table(["hears", "model", "in the tables", "held-out r", "CCnorm"], rows),
        "![Each model's CCnorm](figures/encoding.png)",
        "## The claims about real neurons",
        *verdicts(claims),
    )


def gain(row: Any) -> str:
    return f"{row.improvement_db:z.1f} ({row.low_db:z.1f} to {row.high_db:z.1f})"


def _room(name: str, estimated_s: float) -> str:
    surrey = re.fullmatch(r"(?:UniS_Room_)?([A-D])(?:_BRIR_\w+\.sofa)?", name)
    if surrey:
        return f"room {surrey[1]} ({SURREY_RT60_S[surrey[1]]} s)"
    return f"{name} ({estimated_s:g} s, by our estimate)"


def rooms_page(summary: pd.DataFrame, directions: pd.DataFrame, preset: str = "default") -> str:
    labels = {row.room: _room(row.room, row.rt60_s) for row in summary.itertuples()}
    directions = directions.assign(right=directions.found == directions.talkers)
    found = directions.groupby(directions.room.map(labels))

    def span(method: str) -> str:
        gains_db = summary.improvement_db[(summary.method == method) & (summary.ears == 2)]
        return f"{gains_db.min():z.1f} to {gains_db.max():z.1f}"

    def scores(cells: Any, methods: dict[tuple[int, str], str]) -> str:
        wide = summary.assign(room=summary.room.map(labels), cell=cells).pivot(
            index=["talkers", "ears", "method"], columns="room", values="cell"
        )
        rows = (
            [talkers, name, *wide.loc[(talkers, *key)]]
            for talkers in summary.talkers.unique()
            for key, name in methods.items()
        )
        return table(["talkers", "method", *wide], rows)

    return page(
        heading("Measured rooms", preset),
        f"How well do talkers come apart in real rooms? {GENERATED} from the room responses of the Institute of Sound "
        "Recording, University of Surrey, which are published at <https://github.com/IoSR-Surrey/RealRoomBRIRs>. "
        f"[Rooms](studies/rooms.md) explains the method. {SCORE}",
        excerpt(
            "rooms",
            f"For two ears in measured rooms, ours gains {span('ours')} dB, and FastMNMF2 {span('fastmnmf2')} dB.",
        ),
        f"These are means of {summary.mixtures.max()} mixtures, with 95% intervals. Each method is told only the "
        "number of talkers. The time in brackets is how long the room's echo lasts (RT60). We tuned our constants "
        "in room A, so B and C are the fair tests.",
        "Each output is compared with its talker as heard in the room, echo included. FastMNMF2's outputs are taken in "
        "their best order. With no dictionary of the talkers, one ear is given their directions instead. The ideal "
        "mask knows the true sources.",
        scores(list(map(gain, summary.itertuples())), ROOM_METHODS),
        "## Counting and locating",
        table(
            ["two ears, 1 to 4 talkers", *found.groups],
            [
                ["counted right", *found.right.mean().map("{:.0%}".format)],
                ["mean error in direction, told the count", *found.error_deg.mean().map("{:.1f}°".format)],
            ],
        ),
    )


def stereo_page(summary: pd.DataFrame, preset: str = "default") -> str:
    cells = summary.assign(cell=list(map(gain, summary.itertuples()))).pivot(index="scene", columns="method")
    phone = cells.improvement_db.loc["a phone"]
    strongest = phone[list(PEERS)].idxmax()
    return page(
        heading("Phones and panned mixes", preset),
        f"How well do two talkers come apart in ordinary stereo? {GENERATED} from simulated scenes, which [Ordinary "
        f"stereo](studies/stereo.md#the-study) describes. {SCORE} Brackets hold 95% intervals.",
        excerpt(
            "stereo",
            f"For two talkers on a simulated phone, ours gains {phone.ours:.1f} dB with nothing but the sound. "
            f"The strongest published method that we ran, {PEERS[strongest]}, gains {phone[strongest]:.1f} dB, and "
            f"is told that there are two. These are means of {summary.mixtures.max()} scenes.",
        ),
        table(
            ["scene", "ours", "counted right", "FastMNMF2", "AuxIVA"],
            (
                [scene, row.cell.ours, f"{row.counted.ours:.0%}", row.cell.fastmnmf2, row.cell.auxiva]
                for scene, row in cells.iterrows()
            ),
        ),
    )
