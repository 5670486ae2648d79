# Every rule on toy data: a few seconds of each source. The verdicts mean nothing.
max_source_s: 6
separation:
  spectrogram: { lowest_hz: 110, bands: 21, bands_per_octave: 4 }
  frames: { train: 200, tune: 10, test: 20 }
  dictionary: { rank: 4, iterations: 30, restarts: 2 }
  coding: { noise_levels: [0.1, 0.01] }
  mixtures: { count: 30, tuning: 10, variants: 10 }
  sweep: { step_deg: 30, centre_step_deg: 90, frames: 2, jobs: 1 }
  choices: { mixtures: 10 }
