"""The three estimators among scikit-learn's tools."""

import pickle
import subprocess
import sys
import warnings

import numpy as np
import pandas as pd
import pytest
from sklearn import config_context
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import Ridge
from sklearn.model_selection import GridSearchCV
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import MinMaxScaler
from sklearn.utils import estimator_checks, estimator_html_repr

from sparse_hearing import BinarySparseCoding, InputError, MaximalCauses, SparseNet

pytestmark = pytest.mark.filterwarnings("ignore::sparse_hearing.errors.Note")
X = np.random.default_rng(0).random((40, 4))
TABLE = pd.DataFrame(X, index=range(100, 140), columns=list("abcd"))
SMALL = {"max_iter": 4, "random_state": 0}
MODELS = [
    SparseNet(3, **SMALL),
    MaximalCauses(3, escapes=0, **SMALL),
    BinarySparseCoding(3, escapes=0, **SMALL),
]

with warnings.catch_warnings():
    warnings.filterwarnings("ignore", ".* does not inherit from")
    every_check = estimator_checks.parametrize_with_checks(MODELS)


@pytest.fixture(params=MODELS, ids=lambda model: type(model).__name__)
def model(request):
    return clone(request.param)


@every_check
def test_scikit_learns_own_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize(
    "check",
    [
        "check_get_feature_names_out_error",
        "check_set_output_transform",
        "check_set_output_transform_pandas",
        "check_global_output_transform_pandas",
    ],
)
def test_its_checks_of_named_outputs(model, check):
    getattr(estimator_checks, check)(type(model).__name__, model)


@pytest.mark.parametrize("routing", [False, True])
def test_as_the_last_step_of_a_pipeline(model, routing):
    scaled = MinMaxScaler().fit_transform(X)
    alone = clone(model).fit(scaled)
    pipeline = make_pipeline(MinMaxScaler(), model)
    with config_context(enable_metadata_routing=routing):
        np.testing.assert_array_equal(pipeline.fit_transform(X), alone.transform(scaled))
        np.testing.assert_array_equal(
            pickle.loads(pickle.dumps(pipeline)).transform(X), alone.transform(scaled)
        )
    if hasattr(model, "score"):  # with routing, a pipeline refuses any score that takes no weights, PCA's too
        assert pipeline.score(X) == alone.score(scaled)
    assert type(model).__name__ in repr(pipeline) and type(model).__name__ in estimator_html_repr(pipeline)


def test_a_grid_search_takes_its_score_or_a_later_steps(model):
    steps = [model] if hasattr(model, "score") else [model, Ridge()]
    key = f"{type(model).__name__.lower()}__n_components"
    search = GridSearchCV(
        make_pipeline(MinMaxScaler(), *steps), {key: np.arange(2, 4)}, cv=2, error_score="raise"
    )
    search.fit(X, X[:, 0])
    assert len(search.best_estimator_[1].components_) == search.best_params_[key]
    assert repr(search) and estimator_html_repr(search)


def test_an_unfitted_models_error_is_ours_and_theirs(model):
    with pytest.raises(NotFittedError) as caught:
        model.transform(X)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), InputError)
    with pytest.raises(NotFittedError):
        make_pipeline(model).transform(X)


def test_columns_have_names(model):
    pipeline = clone(make_pipeline(MinMaxScaler(), model).set_output(transform="pandas"))
    codes = pipeline.fit_transform(TABLE)
    assert list(codes) == list(pipeline.get_feature_names_out()) and codes.index.equals(TABLE.index)
    assert list(model.fit(TABLE).feature_names_in_) == list("abcd")
    with pytest.raises(InputError, match="column 'b' where the model was fitted to 'a'"):
        model.transform(TABLE[list("bacd")])
    assert not hasattr(model.fit(X), "feature_names_in_")
    with pytest.raises(InputError, match="'default' or 'pandas'"):
        model.set_output(transform="table")


def test_the_models_do_not_load_scikit_learn():
    code = """
import contextlib, sys
from sparse_hearing import InputError, MaximalCauses, SparseNet
with contextlib.suppress(InputError):
    MaximalCauses(2).transform([[1.0]])
SparseNet(2, max_iter=1).fit_transform([[1, 2], [3, 5]])
assert "sklearn" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", code], check=True)
