"""Transfer functions, and responses stored by emitter."""

import os
from pathlib import Path

import h5py
import numpy as np
import pytest

from sparse_hearing.errors import InputError, Note
from sparse_hearing.io.hrtf import read_hrtf
from sparse_hearing.io.rooms import read_rooms
from sparse_hearing.io.sofa import unit_vectors

pytestmark = pytest.mark.filterwarnings("error")
AZIMUTHS = np.arange(0.0, 360, 30)
RING = 1.5 * unit_vectors(AZIMUTHS)
SPHERICAL = np.stack(np.broadcast_arrays(AZIMUTHS, 0, 1.5), axis=1)


def head(taps=128):
    """(directions, 2, taps): louder and earlier on the near side, and louder in front."""
    angles = np.radians(AZIMUTHS)[:, None]
    near = np.sin(angles) * [1, -1]
    arrivals = (40 - 15 * near).round()
    return (2 + near + 0.3 * np.cos(angles))[..., None] * (np.arange(taps) == arrivals[..., None])


@pytest.fixture
def sofa(tmp_path):
    def write(variables, axes=None, in_degrees=(), **attributes):
        with h5py.File(tmp_path / "a.sofa", "w") as file:
            file.update(variables)
            file.attrs.update(attributes)
            for name in {"SourcePosition", "EmitterPosition"} & set(variables):
                file[name].attrs["Type"] = "spherical" if name in in_degrees else "cartesian"
            for name, letters in (axes or {}).items():
                for axis, letter, size in zip(file[name].dims, letters, file[name].shape):
                    file.require_dataset(letter, (size,), "f4").make_scale()
                    axis.attach_scale(file[letter])
        return tmp_path / "a.sofa"

    return write


def check(file, expected, atol=1e-9):
    for hrtf in (read_hrtf(file), *read_rooms(str(file)).values()):
        np.testing.assert_allclose(hrtf.impulse_responses(AZIMUTHS, 48000), expected, atol=atol)


def spectra(responses, bins=slice(None)):
    values = np.fft.rfft(responses)[..., bins]
    frequencies_hz = np.fft.rfftfreq(responses.shape[-1], 1 / 48000)[bins]
    return {"Data.Real": values.real, "Data.Imag": values.imag, "N": frequencies_hz, "SourcePosition": RING}


def test_a_whole_transfer_function_needs_no_note(sofa):
    check(sofa(spectra(head())), head())
    check(sofa(spectra(head(127)) | {"Data.SamplingRate": [48000]}), head(127))


@pytest.mark.parametrize(
    "taps, bins, note, atol",
    [
        (127, slice(None), "127 taps at 48000 Hz", 1e-9),
        (128, slice(1, None), "nothing below 375 Hz", 1e-9),
        (128, slice(3, None), "nothing below 1125 Hz", 1e-9),
        (128, slice(-1), "128 taps at 48000 Hz", 0.03),
    ],
)
def test_what_a_transfer_function_leaves_open_is_noted(sofa, taps, bins, note, atol):
    with pytest.warns(Note, match=note):
        check(sofa(spectra(head(taps), bins)), head(taps), atol)


def test_a_narrow_band_keeps_its_values(sofa):
    variables = spectra(head(), slice(50))
    with pytest.warns(Note, match="end at 18375 Hz"):
        hrtf = read_hrtf(sofa(variables))
    assert hrtf.rate_hz == 99 * 375
    np.testing.assert_allclose(np.fft.rfft(hrtf.responses).imag, variables["Data.Imag"], atol=1e-9)


def test_the_near_ear_stays_first_when_it_leads_time_zero(sofa):
    with pytest.warns(Note, match="delayed by 32 taps"):
        check(sofa(spectra(np.roll(head(), -40, axis=2))), np.roll(head(), -8, axis=2))


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"N": np.geomspace(20, 20000, 65)}, "multiples of one step"),
        ({"N": np.zeros(65)}, "multiples of one step"),
        ({"N": np.arange(9)}, "do not match"),
        ({"Data.Imag": np.ones((3, 2, 65))}, "do not match"),
        ({"N": "text"}, "N is not numbers"),
    ],
)
def test_bad_frequencies_are_refused(sofa, change, cause):
    with pytest.raises(InputError, match=rf"a\.sofa: .*{cause}"):
        read_hrtf(sofa(spectra(head()) | change))


def ring(order="MRNE"):
    """One measurement of twelve loudspeakers."""
    return {
        "Data.IR": np.einsum(f"MERN->{order}", head()[None]),
        "Data.SamplingRate": [48000],
        "SourcePosition": [[0, 0, 0]],
        "EmitterPosition": RING[..., None],
    }


@pytest.mark.parametrize("order", ["MRNE", "MREN"])
@pytest.mark.parametrize(
    "change, in_degrees",
    [
        ({}, []),
        ({"EmitterPosition": SPHERICAL}, ["SourcePosition", "EmitterPosition"]),
        (
            {
                "SourcePosition": [[1, 2, 0]],
                "EmitterPosition": np.add(RING, [2, 0, 1]),
                "ListenerPosition": [3, 2, 1],
            },
            [],
        ),
        ({"SourceView": [[0, 1, 0]], "EmitterPosition": 1.5 * unit_vectors(AZIMUTHS - 90)}, []),
        ({"ListenerView": [[0, 1, 0]], "EmitterPosition": 1.5 * unit_vectors(AZIMUTHS + 90)}, []),
    ],
)
def test_emitters_are_placed_from_their_source(sofa, order, change, in_degrees):
    check(sofa(ring(order) | change, in_degrees=in_degrees), head())


@pytest.mark.parametrize("order, kind", [("MRNE", "FIR-E"), ("MREN", "FIRE")])
def test_as_many_taps_as_emitters_need_names_or_a_convention(sofa, order, kind):
    responses = head()[..., 25:61].reshape(12, 2, 12, 3).sum(axis=3)
    variables = ring() | {"Data.IR": np.einsum(f"MERN->{order}", responses[None])}
    check(sofa(variables, {"Data.IR": order}), responses)
    check(sofa(variables, DataType=kind), responses)
    with pytest.raises(InputError, match="which axis"):
        read_hrtf(sofa(variables))


def test_each_emitter_has_its_delay(sofa):
    delays = head().argmax(axis=2).T[None]
    variables = ring() | {"Data.IR": head().max(axis=2).T[None, :, None], "Data.Delay": delays}
    responses = read_hrtf(sofa(variables)).impulse_responses(AZIMUTHS, 48000)
    np.testing.assert_allclose(responses[..., :56], head(56), atol=1e-9)


def test_transfer_functions_by_emitter(sofa):
    variables = spectra(head()) | {"SourcePosition": [[0, 0, 0]], "EmitterPosition": RING}
    for name in ("Data.Real", "Data.Imag"):
        variables[name] = np.moveaxis(variables[name], 0, 2)[None]
    check(sofa(variables), head())


def test_a_turning_head_takes_each_direction_from_the_first_loudspeaker(sofa):
    change = {
        "Data.IR": np.stack([head(), 2 * np.roll(head(), -1, axis=0)], axis=2),
        "EmitterPosition": RING[:2],
        "ListenerView": unit_vectors(-AZIMUTHS),
    }
    with pytest.warns(Note, match="12 of its 24 responses repeat"):
        check(sofa(ring() | change), head())


@pytest.mark.parametrize(
    "change, cause",
    [
        ({"EmitterPosition": [[0, 0, 0]]}, "in one place"),
        ({"EmitterPosition": RING[:5]}, "EmitterPosition has shape"),
        ({"Data.Delay": np.zeros((1, 2, 5))}, "Data.Delay has shape"),
        ({"Data.IR": np.ones((1, 4, 8, 12))}, "2 ears"),
        ({"SourceView": [[0, 0, 1]]}, "SourceView and SourceUp"),
    ],
)
def test_bad_emitters_are_refused(sofa, change, cause):
    with pytest.raises(InputError, match=rf"a\.sofa: .*{cause}"):
        read_hrtf(sofa(ring() | change, DataType="FIR-E"))


def test_spherical_harmonics_are_not_taken_for_directions(sofa):
    with h5py.File(path := sofa(ring()), "r+") as file:
        file["EmitterPosition"].attrs["Type"] = "spherical harmonics"
    with pytest.raises(InputError, match="spherical harmonics"):
        read_hrtf(path)


def test_damage_inside_the_file_is_refused(tmp_path):
    with h5py.File(path := tmp_path / "a.sofa", "w", libver="latest") as file:
        file.update(ring())
    before, mark, after = path.read_bytes().rpartition(b"OHDR")  # the last variable's header
    path.write_bytes(before + mark[::-1] + after)
    with pytest.raises(InputError, match="damaged"):
        read_hrtf(path)


@pytest.mark.skipif("SPARSE_HEARING_TEST_DATA" not in os.environ, reason="needs the two SOFA files")
@pytest.mark.parametrize("name", ["transfer_functions", "one_emitter"])
def test_the_known_peaks_are_found(name):
    hrtf = read_hrtf(Path(os.environ["SPARSE_HEARING_TEST_DATA"], f"misread/{name}.sofa"))
    (responses,) = hrtf.impulse_responses([90], 48000)
    assert responses.argmax(axis=1).tolist() == [25, 55]
    np.testing.assert_allclose(responses.max(axis=1), [1.78, 0.56], atol=0.005)
