"""Compile the slowest kernels once. The tests' copies of the package then take them from the cache."""

import numpy as np

from sparse_hearing import MaximalCauses, SparseNet, closest_codes, nmf
from sparse_hearing.models.exemplars.coding import Atoms, RelativeCoding, encode
from sparse_hearing.models.feature_estimation import estimate_feature

points = np.random.default_rng(0).random((50, 3))
for p in (1, 2, np.inf):
    closest_codes(points, np.eye(3), p=p)
for cost in ("euclidean", "kl"):
    nmf(points, 2, iterations=1, cost=cost)
MaximalCauses(4, max_iter=1, escapes=0).fit(points)
SparseNet(4, 1).fit(points).transform(points)
estimate_feature(points, np.ones(50), points[:9], 1, missed=True, keep=False)
encode(points, Atoms(points), np.ones((1, 1, 3)), RelativeCoding())
