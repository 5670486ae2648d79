"""What this study's claims and figures call the things that a design decides."""

from sparse_hearing.config.design import Design

SHARES = {2: "half", 3: "a third", 4: "a quarter", 5: "a fifth", 6: "a sixth"}


def floor_in_words(sources: int) -> str:
    return f"{SHARES[sources]} of the mixture"


def example_in_words(design: Design) -> str:
    trumpet = design.player("trumpet")
    harp = design.player("harp")
    if (trumpet, harp) == ("trumpet", "harp"):
        return "a trumpet and two identical harps"
    return f"{trumpet} and two copies of {harp}"
