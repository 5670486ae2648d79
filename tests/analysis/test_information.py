import numpy as np
import pytest
from scipy.stats import entropy, poisson

from sparse_hearing.analysis.information import total_information

RATES = {
    "constant": lambda random: np.full(10000, 0.13),
    "gamma": lambda random: random.gamma(1, 0.13, 10000),
    "lognormal": lambda random: random.lognormal(-2.5, 1, 10000),
    "two states": lambda random: random.choice([0.05, 0.8], 10000, p=[0.9, 0.1]),
}


@pytest.mark.parametrize("trials", [5, 20])
@pytest.mark.parametrize("kind", RATES)
def test_total_information_of_poisson_neurons(kind, trials):
    random = np.random.default_rng(0)
    rates = RATES[kind](random)
    p = poisson.pmf(np.arange(30)[:, None], rates)
    exact = entropy(p.mean(axis=1), base=2) - entropy(p, base=2).mean()
    counts = random.poisson(rates, (trials, len(rates)))
    shares = np.mean(counts == np.arange(30)[:, None, None], axis=1)
    uncorrected = entropy(shares.mean(axis=1), base=2) - entropy(shares, base=2).mean()
    estimate = total_information([counts])
    print(kind, trials, exact, estimate, uncorrected)
    assert estimate == pytest.approx(exact, rel=0.2, abs=0.005)
    assert abs(estimate - exact) < abs(uncorrected - exact)
