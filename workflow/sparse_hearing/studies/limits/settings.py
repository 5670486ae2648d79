"""The `limits` section of config.yaml, which explains each key."""

from sparse_hearing.config.schema import Count, Many, Positive, Section, Several


class Settings(Section):
    refits: Several = 5
    max_source_s: Positive = 30
    train: Many = 1500
    atoms: Count = 15
    iterations: Count = 300
    mixtures: Many = 30
    tuning: Several = 8
