"""The thesis's model, by its own recipe or by ours: a neuron for each atom at each direction."""

from functools import cached_property
from numbers import Integral
from pathlib import Path
from typing import Any, Self

import numpy as np
import pandas as pd

from sparse_hearing.arrays import refuse_complex
from sparse_hearing.errors import InputError
from sparse_hearing.io.audio import Audio
from sparse_hearing.io.directions import population_directions
from sparse_hearing.io.given import File, Kinds, Sound, is_file, opened
from sparse_hearing.io.tables import read_table
from sparse_hearing.models.tagged import Coding
from sparse_hearing.parallel import serial_blas
from sparse_hearing.population import learning, storage
from sparse_hearing.population.exemplars import ExemplarCoding, ExemplarNeurons
from sparse_hearing.population.front_end import FrontEnd
from sparse_hearing.population.labels import Labels
from sparse_hearing.population.listening import check_length, ear_spectra, played_spectra
from sparse_hearing.population.recipe import DEFAULT_RECIPE, ExemplarRecipe, Recipe, checked_recipe
from sparse_hearing.population.thesis import ThesisNeurons
from sparse_hearing.signals.spatial import EARS, at_the_ears

# All that differs between the recipes is in these two classes, and in the recipes' front ends.
BY_RECIPE: dict[type, Any] = {Recipe: ThesisNeurons, ExemplarRecipe: ExemplarNeurons}
BY_CODING: dict[type, Any] = {Coding: ThesisNeurons, ExemplarCoding: ExemplarNeurons}


def _check_code(code: str) -> None:
    if code not in ("sparse", "dense"):
        raise InputError(f"code: must be sparse or dense, not {code!r}")


def _checked_array(name: str, values: Any, ndim: int, width: int, method: str) -> np.ndarray:
    """Rows of what `method` gives, or one row. Float32 is kept, since a copy of many neurons' rates may not fit."""
    refuse_complex(name, values)
    try:
        values = np.asarray(values, np.float32 if getattr(values, "dtype", None) == np.float32 else float)
    except (TypeError, ValueError):
        raise InputError(f"{name}: must be an array of numbers, as `{method}` gives") from None
    if values.ndim != ndim or values.shape[-1] != width or not values.size:
        shape = f"({width},), as one row" if ndim == 1 else f"(frames, {width}), as all"
        raise InputError(f"{name}: must have the shape {shape} of what `{method}` gives, not {values.shape}")
    if not np.isfinite(values).all():
        raise InputError(f"{name}: must be finite")
    return values


def _checked_path(path: File) -> Path:
    if not is_file(path):
        raise InputError(f"path: must be a file's name, not {path!r}")
    return Path(path)


class Population:
    """Model neurons, each of which stands for one learned spectrum as it arrives from one direction.

    A learned spectrum is an *atom*, and an atom times a direction's gains is a neuron's *feature* (Eq 2.6). The rates
    describe what the ear hears as a sum of features (Eq 2.7). Make a population with `learn` or `load`. The studies
    build theirs from arrays, and use the methods for arrays: `hear`, `encode`, `decode` and `recover`.

    Parameters
    ----------
    atoms : ndarray of shape (atoms, dimensions)
        d_j of Eq 2.5.
    gains : ndarray of shape (directions, 2, dimensions)
        h_i of Eq 2.2, at the left and the right ear.
    coding : Coding or ExemplarCoding
        How the rates are chosen, and which ears hear.
    labels : Labels, optional
        The kinds, directions and bands that those arrays stand for. Only the methods for arrays work without them.

    Attributes
    ----------
    neurons : DataFrame
        A row for each: ``kind``, ``atom``, ``azimuth_deg`` and ``elevation_deg``. They are sorted by direction.
    features : ndarray of shape (neurons, dimensions)
        What each neuron stands for. The dimensions are ears × bands × frames of a patch, the last changing fastest.
        The recipe ``exemplars`` forms them only when you ask.
    frequencies_hz : ndarray of shape (bands,)
        The centre of each band.
    lags_s : ndarray of shape (frames of a patch,)
        The time of each frame of a patch, from its middle.

    References
    ----------
    Asari, Pearlmutter and Zador (2006), "Sparse representations for the cocktail party problem", J Neurosci 26: 7477.
    Equation numbers are those of Asari's thesis (2007), chapter 2. docs/reference/population.md has the rest.

    Examples
    --------
    >>> from sparse_hearing import Population
    >>> from sparse_hearing.io.bundled import CORPUS
    >>> sounds = {"cello": CORPUS / "cello/C3.ogg", "flute": CORPUS / "flute/C5.ogg"}
    >>> model = Population.learn(sounds, azimuths=[90, -90], restarts=1)
    >>> model.features.shape
    (60, 75)
    >>> rates = model.respond(sounds["flute"], played_from=0)
    >>> model.neurons.kind[abs(rates).sum(axis=0).argmax()]
    'flute'
    """

    def __init__(
        self,
        atoms: np.ndarray,
        gains: np.ndarray,
        coding: Coding | ExemplarCoding,
        labels: Labels | None = None,
    ) -> None:
        refuse_complex("atoms", atoms)
        refuse_complex("gains", gains)
        self.coding: Any = coding
        self.gains = gains[:, EARS[coding.ears]]
        self._gains_of_both_ears = gains
        self._labels = labels
        self._coder: ThesisNeurons | ExemplarNeurons = BY_CODING[type(coding)](atoms, self.gains, coding)
        self.atoms = self._coder.atoms
        self.lengths = self._coder.lengths  # (directions, atoms): what each feature was divided by

    @classmethod
    def learn(
        cls,
        sounds: Kinds,
        azimuths: Any = None,
        elevations: Any = None,
        hrtf: learning.Head = None,
        *,
        recipe: str = DEFAULT_RECIPE,
        hrtf_repair: str | None = None,
        rate_hz: int | None = None,
        seed: int = 0,
        **choices: Any,
    ) -> Self:
        """Learn each kind's atoms from its sounds, and give each atom a neuron at each direction.

        Parameters
        ----------
        sounds : sequence or mapping
            A sound or folder for each kind, as `sparse_hearing.learn` takes them. A mapping names the kinds.
        azimuths : sequence of float, optional
            Degrees: 0 is ahead, and +90 is on the left. By default 90, 0 and -90, or all 0 if there are elevations.
        elevations : sequence of float, optional
            Degrees, one for each azimuth: +90 is overhead. By default all 0.
        hrtf : str, Path or False, optional
            A SOFA file of the listener's head. By default the bundled human one. False is no head, and one direction.
        recipe : {"thesis", "exemplars"}, default="thesis"
            The thesis's few atoms by NMF, or whole frames as atoms, by the thousand, in finer bands and in a
            non-negative code with a relative error. Only the second separates real sounds.
        hrtf_repair : {"swap", "mirror", "none"}, optional
            As for `mix`.
        rate_hz : int, optional
            The sampling rate of sounds that are bare arrays.
        seed : int, default=0
            Of the choice of frames, and of NMF's starts.
        **choices
            Of the recipe ``thesis``.
            The bands: ``lowest_hz=55``, ``highest_hz=3951``, ``bands_per_octave=12``, ``hop_ms=5`` and
            ``max_window_ms=64``. The length of a patch: ``patch_frames=1``. The atoms of each kind: ``atoms=15``,
            ``train=5000``, ``silence_db=40``, ``iterations=500`` and ``restarts=10``. The coding: ``noise=0.1``,
            ``p=1``, ``nonnegative=False``, ``renormalise=False`` and ``ears="left"``. These defaults are the thesis's.

            Of the recipe ``exemplars``: ``atoms=1024`` of each kind, ``ears="left"``, and ``highest_hz=None``, which
            is as high as the sounds and the head hold, up to 16 kHz. The coding: `power`, `floor`, `fit_share`, `l1`,
            `l2`, `rounds` and `additions`, which docs/reference/population.md explains.

        Returns
        -------
        Population
        """
        chosen = checked_recipe({"recipe": recipe, **choices})
        if not isinstance(seed, Integral) or seed < 0:
            raise InputError(f"seed: must be a whole number, 0 or more, not {seed!r}")
        directions = population_directions(azimuths, elevations, has_head=hrtf is not False)
        head = learning.head_of(hrtf, hrtf_repair)
        kinds = learning.recordings_by_kind(sounds, rate_hz)
        chosen = chosen.suited_to(learning.slowest_rates_hz(kinds), head.rate_hz if head else None)
        front_end = chosen.front_end()
        gains = learning.gains_of(head, directions, front_end)
        coder = BY_RECIPE[type(chosen)]
        atoms = {}
        with serial_blas():
            for kind, recordings in kinds.items():
                learning.check_sounds(kind, recordings, front_end)
                atoms[kind] = coder.atoms_of(kind, recordings, chosen, seed)
        labels = Labels([kind for kind, rows in atoms.items() for _ in rows], directions, chosen)
        return cls(np.vstack(list(atoms.values())), gains, coder.coding_of(chosen), labels)

    @classmethod
    def load(cls, path: File | pd.DataFrame) -> Self:
        """A population that `save` wrote, or its table. It needs neither the sounds nor the head."""
        if isinstance(path, pd.DataFrame):
            atoms, gains, labels = storage.from_table(path, "the table")
        else:
            atoms, gains, labels = storage.from_table(read_table(_checked_path(path)), path)
        return cls(atoms, gains, BY_RECIPE[type(labels.recipe)].coding_of(labels.recipe), labels)

    def table(self) -> pd.DataFrame:
        """What `save` writes, with a row for each atom."""
        return storage.as_table(self.atoms, self._gains_of_both_ears, self.labels)

    def save(self, path: File) -> None:
        """Write the population as Parquet."""
        storage.write_population(self.table(), _checked_path(path))

    # What the numbers stand for

    @property
    def features(self) -> np.ndarray:
        return self._coder.features

    @property
    def labels(self) -> Labels:
        if self._labels is None:
            raise InputError("this population was built from bare arrays; make it with Population.learn")
        return self._labels

    @cached_property
    def front_end(self) -> FrontEnd:
        return self.labels.recipe.front_end()

    @cached_property
    def neurons(self) -> pd.DataFrame:
        return self.labels.neurons()

    @property
    def frequencies_hz(self) -> np.ndarray:
        return self.front_end.frequencies_hz

    @property
    def lags_s(self) -> np.ndarray:
        frames = self.front_end.frames
        return (np.arange(frames) - (frames - 1) / 2) * self.front_end.hop_s

    def times_s(self, rows: np.ndarray) -> np.ndarray:
        """For what `spectra` or `respond` gave: the middle of each frame, in seconds from the start of the sound."""
        refuse_complex("rows", rows)
        return self.front_end.times_s(len(rows))

    # Methods for sounds

    def spectra(
        self, sound: Sound, *, rate_hz: int | None = None, played_from: int | None = None
    ) -> np.ndarray:
        """What the ear hears, y of Eq 2.7: each band's power, or in the recipe ``exemplars`` its magnitude.

        Parameters
        ----------
        sound : sound
            As `separate` takes it: the sound at the ear, or at both ears in two channels.
        rate_hz : int, optional
            The sampling rate of a bare array.
        played_from : int, optional
            Take the sound as a source, and play it from one of the population's directions, counted from 0.

        Returns
        -------
        ndarray of shape (frames, dimensions)
        """
        return self._heard(opened(sound, rate_hz, "sound"), played_from)

    def respond(
        self,
        sound: Sound,
        code: str = "sparse",
        *,
        rate_hz: int | None = None,
        played_from: int | None = None,
    ) -> np.ndarray:
        """Each neuron's rate in each frame, so that ``rates @ features`` is near ``spectra(sound)``.

        A warning says so if it is not, if it is only by large rates that cancel, or if most of the sound lies outside
        the bands.

        Parameters
        ----------
        sound, rate_hz, played_from
            As for `spectra`.
        code : {"sparse", "dense"}, default="sparse"
            The least sum of absolute rates (Eq 2.8), or the pseudoinverse's least sum of squares (Eq 2.9). In the
            recipe ``exemplars`` the sparse code is non-negative, and has a relative error.

        Returns
        -------
        ndarray of shape (frames, neurons)
            In proportion to the spectra. As in the thesis they may be negative. ``nonnegative=True`` forbids that in
            the sparse code, and so does the recipe ``exemplars``.
        """
        _check_code(code)
        audio = opened(sound, rate_hz, "sound")
        check_length(audio, self.front_end, self.lengths.size)
        heard = self._heard(audio, played_from)
        with serial_blas():
            (rates,), _ = self._coder.solve(heard, code)
            if heard.any():
                self._coder.note_fit(audio.name, heard, rates, code)
        return rates

    def reconstruct(self, rates: np.ndarray, *, at_the_ear: bool = True) -> np.ndarray:
        """What each direction's neurons stand for together: the separated sources.

        Parameters
        ----------
        rates : ndarray of shape (frames, neurons)
            From `respond`.
        at_the_ear : bool, default=True
            As the ear heard each source, so that they add up to ``rates @ features`` (Eq 2.3). False undoes the head,
            and gives the sources themselves (Eq 2.5).

        Returns
        -------
        ndarray of shape (directions, frames, dimensions)
        """
        rates = _checked_array("rates", rates, 2, self.lengths.size, "respond")
        sources = self.decode(rates.reshape(len(rates), *self.lengths.shape))
        return (self.hear(sources) if at_the_ear else sources).swapaxes(0, 1)

    def receptive_fields(
        self, context: np.ndarray, neurons: Any = None, *, spectrum: Any = None, code: str = "sparse"
    ) -> np.ndarray:
        """Eq 2.11: each neuron's linear receptive field, while the same neurons fire as in `context`.

        The fields are the rows of the pseudoinverse of the active features. They give the change in each rate for a
        change of the spectrum that those features can make.

        The sparse code of the recipe ``exemplars`` weights each band, and has a ridge, so its fields are the rows of
        that weighted ridge regression. Its weights and costs depend on the frame, and are held still too.

        Parameters
        ----------
        context : ndarray of shape (neurons,)
            The rates in one frame: a row of what `respond` gave.
        neurons : sequence of int, optional
            The neurons whose fields are wanted, as rows of `features`. By default all.
        spectrum : ndarray of shape (dimensions,), optional
            The same row of `spectra`. The sparse code of the recipe ``exemplars`` needs it.
        code : {"sparse", "dense"}, default="sparse"
            The code that gave `context`. The thesis's fields have the same form in both.

        Returns
        -------
        ndarray of shape (neurons, dimensions)
            Zero for the neurons that are silent.
        """
        _check_code(code)
        context = _checked_array("rates", context, 1, self.lengths.size, "respond")
        if spectrum is not None:
            spectrum = _checked_array("spectrum", spectrum, 1, self.gains[0].size, "spectra")
        chosen = np.arange(len(context))
        if neurons is not None:
            refuse_complex("neurons", neurons)
            if (
                np.ndim(neurons) != 1
                or np.asarray(neurons).dtype == bool
                or not np.isin(neurons, chosen).all()
            ):
                raise InputError(f"neurons: must be a list of whole numbers from 0 to {chosen[-1]}")
            chosen = np.asarray(neurons).astype(int)
        return self._coder.fields(context, chosen, spectrum, code)

    def _heard(self, audio: Audio, played_from: int | None) -> np.ndarray:
        check_length(audio, self.front_end, self.gains[0].size)
        if played_from is None:
            return ear_spectra(audio, self.front_end, self.coding.ears)
        return played_spectra(audio, self.front_end, self.gains, played_from)

    # Methods for arrays

    def hear(self, sources: np.ndarray) -> np.ndarray:
        """Each of sources (..., directions, dimensions) at the ear; their sum over directions is the mixture."""
        refuse_complex("sources", sources)
        return at_the_ears(sources, self.gains)

    def encode(self, mixtures: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Rates (levels, frames, directions, atoms), and whether each frame could meet each noise level."""
        refuse_complex("mixtures", mixtures)
        codes, feasible = self._coder.solve(mixtures)
        return codes.reshape(*feasible.shape, *self.lengths.shape), feasible

    def decode(self, codes: np.ndarray) -> np.ndarray:
        """Eq 2.5: from rates (..., directions, atoms) to the sources (..., directions, dimensions)."""
        refuse_complex("codes", codes)
        return self._coder.decode(codes)

    def recover(self, sources: np.ndarray) -> np.ndarray:
        """Sources (frames, directions, dimensions), mixed and separated again at the first noise level."""
        codes, _ = self.encode(self.hear(sources).sum(axis=1))
        return self.decode(codes[0])
