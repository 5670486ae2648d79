"""The `robustness` section of config.yaml."""

from typing import Annotated, Any

from pydantic import Field

from sparse_hearing.config.schema import Section, Whole

Name = Annotated[str, Field(coerce_numbers_to_str=True)]
READINGS: dict[str, Any] = {
    "rescaled_atoms": {
        "separation": {"coding": {"renormalise": True}},
        "predictions": {"short_paper": {"renormalise": True}},
    },
    "nonnegative_codes": {"separation": {"coding": {"nonnegative": True}}},
    "natural_levels": {"separation": {"frames": {"equalise": False}}},
    "short_window": {"separation": {"spectrogram": {"max_window_ms": 5}}},
    "ratios_first": {"separation": {"averaging": "all"}},
    "decibels_first": {"separation": {"averaging": "source"}},
    "printed_noise": {"separation": {"coding": {"noise_levels": [0.1, 0.01, 0.001, 0.0001]}}},
    "kl_cost": {"separation": {"dictionary": {"cost": "kl"}}},
    # Three choices, and no claim depends on two of them.
    "other_noise": {
        "predictions": {
            "coding": {"noise": 0.01},
            "expectation": {"noise": 0},
            "coactivity": {"noise_is_length": True},
        }
    },
    # With less noise than the thesis's best level, signed codes take many minutes.
    "signed_rates": {
        "predictions": {"coding": {"nonnegative": False, "noise": 0.1}, "expectation": {"noise": 0.1}}
    },
    "one_spike": {"predictions": {"hromadka": {"one_spike": True}}},
    "driven_only": {"predictions": {"estimation": {"missed_stimuli": False}}},
    "loud": {"masking": {"cochleagram": {"level_db": 60}}},
    "geometric_ridge": {"masking": {"learning": {"ridge_position": 0.5}}},
    "between_ridge": {"masking": {"learning": {"ridge_position": 0.75}}},
    "clamped_lengths": {"vision": {"learning": {"gain_spread": 1.1, "safeguards": True}}},
    "early_stop": {"vision": {"learning": {"inference_tol": 0.03, "program_stop": False}}},
    "equal_levels": {
        "separation": {"frames": {"equalise": True}},
        "predictions": {"patches": {"equalise": True}},
    },
    # No claim depends on two of these.
    "printed_predictions": {
        "predictions": {
            "coding": {"renormalise": False},
            "hromadka": {"one_spike": False},
            "asymmetry": {"all_cells": False},
            "recorded": {"all_cells": False},
            "estimation": {"step_2": "printed"},
        }
    },
    "printed_ridge": {"masking": {"learning": {"ridge_position": None}}},
    "printed_fits": {"masking": {"learning": {"m_step": "printed", "bsc_start_causes": 1}}},
    "printed_stop": {"vision": {"learning": {"program_stop": False}}},
}


class Robustness(Section):
    seeds: Whole = 2
    """further ones, after `seed`"""
    readings: dict[Name, Any] = READINGS
    """each is a name and the settings that it changes. Add your own; `name: false` leaves one out."""
