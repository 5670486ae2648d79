"""Which of a design's kinds the patch experiments hear, and what to call them."""

from sparse_hearing.config.design import Design
from sparse_hearing.config.schema import Section


class Cast(Section):
    """The kind that plays each of the thesis's parts in Figs 2.7, 2.10 and 2.11."""

    cello: str = "cello"
    trumpet: str = "trumpet"
    clarinet: str = "clarinet"
    flute: str = "flute"


AS_IN_THE_THESIS = Cast()


def cast_of(design: Design) -> Cast:
    """With two kinds, one plays several parts. Fig 2.10's two contexts always differ."""
    (cello,) = design.cast("cello")
    clarinet, flute, trumpet = design.cast("clarinet", "flute", "trumpet")
    if clarinet == flute:
        clarinet, flute = design.cast("clarinet", "flute")
    return Cast(cello=cello, trumpet=trumpet, clarinet=clarinet, flute=flute)


def labels_of(design: Design) -> Cast:
    """What figures and claims call the cast."""
    return Cast(**{part: design.players[kind].label for part, kind in cast_of(design)})


def flutes_and_cello(design: Design) -> list[str]:
    """The short paper's two flutes and cello. It is empty if nobody plays them."""
    return [] if design.lacking("flute", "cello") else design.cast("flute", "flute", "cello")


def with_all_players(design: Design) -> Design:
    """The design as patches are learned from it: bundled music has its flute too."""
    lead = design.ensembles[design.lead].model_copy(update={"kinds": design.players})
    return design.model_copy(update={"ensembles": design.ensembles | {design.lead: lead}})
