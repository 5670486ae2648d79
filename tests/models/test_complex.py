"""No public function takes the real part of complex input."""

import numpy as np
import pytest

import sparse_hearing as sh
from sparse_hearing import InputError, Population

pytestmark = pytest.mark.filterwarnings("error::numpy.exceptions.ComplexWarning", "ignore::UserWarning")
RATE = 8000
X = np.random.default_rng(0).random((6, 3))
SOUND = np.random.default_rng(0).normal(size=RATE) / 10


def one_among_objects(values, kind):
    objects = np.array(values, object)
    objects.flat[-1] = kind(1 + 1j)
    return objects


@pytest.fixture(
    params=[
        lambda values: np.add(values, 1j),
        lambda values: np.array(values, np.complex64),
        lambda values: np.add(values, 1j).tolist(),
        lambda values: one_among_objects(values, complex),
        lambda values: one_among_objects(values, np.complex64),
    ],
    ids=["array", "no imaginary part", "list", "objects", "NumPy's objects"],
)
def spoil(request):
    return request.param


def refused(function, *arguments, **keywords):
    with pytest.raises(InputError, match="real numbers"):
        function(*arguments, **keywords)


@pytest.mark.parametrize("name", ["SparseNet", "MaximalCauses", "BinarySparseCoding"])
def test_estimators(name, spoil):
    model = getattr(sh, name)(2, max_iter=2).fit(X)
    for method in ("fit", "transform", "fit_transform", "score"):
        if hasattr(model, method):
            refused(getattr(model, method), spoil(X))


def test_solvers(spoil):
    refused(sh.nmf, spoil(X), 2)
    for solver in (sh.basis_pursuit, sh.closest_codes, sh.dense_codes):
        refused(solver, spoil(X), X, 0.1)
        refused(solver, X, spoil(X), 0.1)


@pytest.fixture(scope="module")
def dictionary():
    return sh.learn([SOUND], rate_hz=RATE)


def test_commands(spoil, dictionary):
    sound = (spoil(SOUND), RATE)
    refused(sh.separate, sound)
    refused(sh.locate, sound)
    refused(sh.learn, [sound])
    refused(sh.mix, [sound], [0])
    refused(sh.mix, [(SOUND, RATE)], spoil([30]))
    refused(sh.separate, (SOUND, RATE), [30, 60], elevations=spoil([0, 20]))
    spoiled = {name: kind._replace(atoms=spoil(kind.atoms)) for name, kind in dictionary.items()}
    refused(sh.separate, (SOUND, RATE), [30, 60], dictionary=spoiled)


@pytest.fixture(scope="module", params=[{"iterations": 2, "restarts": 1}, {"recipe": "exemplars"}])
def model(request):
    return Population.learn([(SOUND, RATE)], [90, -90], atoms=2, **request.param)


def test_a_population(model, spoil):
    neurons, dimensions = model.features.shape
    rates = np.ones((3, neurons))
    spectra = np.ones((3, dimensions))
    sources = np.ones((3, 2, dimensions))
    refused(Population.learn, [(spoil(SOUND), RATE)])
    refused(Population, spoil(model.atoms), np.ones((2, 2, dimensions)), model.coding)
    refused(Population, model.atoms, spoil(np.ones((2, 2, dimensions))), model.coding)
    refused(Population.load, model.table().assign(spectrum=list(spoil(model.atoms))))
    refused(model.spectra, spoil(SOUND), rate_hz=RATE)
    refused(model.respond, spoil(SOUND), rate_hz=RATE)
    refused(model.reconstruct, spoil(rates))
    refused(model.receptive_fields, spoil(rates[0]), spectrum=spectra[0])
    refused(model.receptive_fields, rates[0], spoil([0]), spectrum=spectra[0])
    refused(model.receptive_fields, rates[0], spectrum=spoil(spectra[0]))
    refused(model.hear, spoil(sources))
    refused(model.recover, spoil(sources))
    refused(model.encode, spoil(spectra))
    refused(model.decode, spoil(rates.reshape(3, 2, -1)))
