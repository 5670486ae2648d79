"""What needs scikit-learn's own classes. It is slow to load and optional, so only its users import this."""

from sklearn import exceptions, get_config
from sklearn.utils import Tags, TargetTags, TransformerTags

from sparse_hearing.errors import InputError


class NotFittedError(InputError, exceptions.NotFittedError):
    """Caught as ours and as scikit-learn's."""


def transformer_tags(dtypes: list[str]) -> Tags:
    """`dtypes` are those of X that the codes keep."""
    return Tags(
        estimator_type=None,
        target_tags=TargetTags(required=False),
        transformer_tags=TransformerTags(preserves_dtype=dtypes),
    )


def configured_output() -> str:
    return get_config()["transform_output"]
