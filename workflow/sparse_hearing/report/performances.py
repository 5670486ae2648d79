"""The manual's generated page on real performances, with its figures."""

import pandas as pd

from sparse_hearing.report.manual import picture
from sparse_hearing.report.markdown import GENERATED, excerpt, figure, heading, page, table, verdicts
from sparse_hearing.report.outside import SCORE, gain
from sparse_hearing.studies.measures import MODEL
from sparse_hearing.studies.overcompleteness.curve import few_and_many
from sparse_hearing.studies.overcompleteness.mixtures import AZIMUTHS_DEG

SYSTEMS = {
    MODEL: "sparse code",
    "dense": "dense code",
    "level_only": "level only",
    "fixed_filter": "fixed filter",
    "ideal_mask": "ideal mask",
}


def _headline(curve: pd.DataFrame) -> str:
    plain = curve[~curve.has_copies].pivot(index="atoms", columns="system", values="improvement_db")
    few, many = few_and_many(list(plain.index))
    return (
        f"One ear hears three familiar instruments play a new chorale, out of step. Our recipe gains "
        f"{plain[MODEL][few]:z.1f} dB with {few * len(AZIMUTHS_DEG):,} neurons, and {plain[MODEL][many]:z.1f} dB with "
        f"{many * len(AZIMUTHS_DEG):,}. A dense code of as many gains {plain.dense[many]:z.1f} dB."
    )


def _curve_table(curve: pd.DataFrame) -> str:
    cells = curve.assign(cell=list(map(gain, curve.itertuples())))
    wide = cells.pivot(index=["atoms", "has_copies"], columns="system", values="cell")[list(SYSTEMS)]
    rows = (
        [f"{atoms:,}, with transposed copies" if has_copies else f"{atoms:,}", *row]
        for (atoms, has_copies), row in wide.iterrows()
    )
    return table(["atoms of each direction", *SYSTEMS.values()], rows)


def performances_page(
    curve: pd.DataFrame, claims: pd.DataFrame, captions: dict[str, str], preset: str
) -> str:
    """Of the first ensemble. `captions` are by the figures' files, with the curve's first."""
    curve = curve[curve.ensemble == curve.ensemble.iloc[0]]
    figures = [figure(file, caption) for file, caption in captions.items()]
    return page(
        heading("Real performances", preset),
        f"Do more neurons separate real music better? {GENERATED} from four chorales of Bach10 (Duan, Pardo and "
        "Zhang 2010), in which a violin, a clarinet, a saxophone and a bassoon were each recorded alone. They are not "
        "bundled: [here is where to get them](guides/rebuilding.md#the-performances-bach10). [Why so many "
        f"neurons](studies/overcompleteness.md) explains the method. {SCORE}",
        "The replicates test on chorales 6 and 7 in turn, and learn from the other three. Chorales 4 and 5 chose the "
        "code's constants, and are never tested. Each source is its own excerpt of the chorale, so the parts are not "
        "in time with each other. The 95% intervals cover the draw of atoms and excerpts; two chorales cannot show "
        "how other music would fare.",
        excerpt("performances", _headline(curve)),
        figures[0],
        _curve_table(curve),
        *figures[1:],
        "## The claims",
        *verdicts(claims),
    )


def page_and_figures(
    curve: pd.DataFrame, claims: pd.DataFrame, captions: dict[str, str], results_dir: str, preset: str
) -> dict[str, str | bytes]:
    """`captions` are by the figures' names in the run."""
    files = {f"performances_{name}.png": caption for name, caption in captions.items()}
    pictures: dict[str, str | bytes] = {name: picture(results_dir, name) for name in captions}
    return pictures | {"page": performances_page(curve, claims, files, preset)}
