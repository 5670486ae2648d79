# The published sizes.
separation:
  frames: { test: 2000 }
  mixtures: { count: 20000, tuning: 300, variants: 2000 }
  sweep: { centre_step_deg: 5, frames: 12 }
  choices: { restarts: 2, mixtures: 1500 }
