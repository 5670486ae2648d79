# Every rule on toy data: a few seconds of each source. The verdicts mean nothing.
max_source_s: 6
population: { train: 200, atoms: 4, iterations: 30, restarts: 1 }
separation:
  spectrogram: { lowest_hz: 110, bands: 21, bands_per_octave: 4 }
  frames: { train: 200, tune: 10, test: 20 }
  dictionary: { rank: 4, iterations: 30, restarts: 2 }
  coding: { noise_levels: [0.1, 0.01] }
  mixtures: { count: 30, tuning: 10, variants: 10 }
  sweep: { step_deg: 30, centre_step_deg: 90, frames: 2, jobs: 1 }
  choices: { mixtures: 10 }
  refits: { count: 2, mixtures: 10, tuning: 10 }
limits: { refits: 2, max_source_s: 3, train: 50, atoms: 2, iterations: 10, mixtures: 10, tuning: 2 }
overcompleteness:
  rate_hz: 8000
  seconds: 0.3
  refits: 2
  atoms: 32
  tuning: 1
  curve: { atoms: [8, 32], with_copies: [], mixtures: 1 }
  ladder: { mixtures: 1, frames: 20, iterations: 5 }
  sweep: { mixtures: 1, step_deg: 40 }
  familiarity: { mixtures: 1 }
predictions:
  geometry: { dictionaries: 2, stimuli: 10 }
  patches:
    spectrogram: { lowest_hz: 110, bands: 11, bands_per_octave: 2 }
    frames: 2
    atoms: 4
    train: 100
    cello: 100
    iterations: 20
  refits: { count: 2 }
  short_paper: { mixtures: 10 }
  optimal_stimulus: { targets: 2, subsets: 4, sizes: 3 }
  expectation: { step_deg: 90 }
  subadditivity: { mixtures: 10 }
  hromadka: { pairs: 10 }
  asymmetry:
    dictionaries: 2
    samplings: 3
    stimuli: 300
  recorded:
    sizes: 3
    subsets: 2
  encoding: { steps: 100 }
  l1: { frames: 2, patches: 300, atoms: 18, iterations: 10, noise_levels: [0.2], updates: 10, refits: { count: 2, atoms: 9 } }
  plan: { neurons: [5, 6], trials: [5], experiments: 2, pool: 6, decoding: { neurons: 5, experiments: 1 }, clip_s: 0.1, max_s: 10 }
  coactivity: { max_dimension: 4, dictionaries: 2, samples: 1000, stimuli: 4, repeats: 50 }
  estimation:
    iterations: 10
    sizes:
      - { dimension: 3, features: 20, stimuli: 200, problems: 2, restarts: 1 }
      - { dimension: 5, features: 50, stimuli: 200, problems: 2, restarts: 2 }
      - { dimension: 10, features: 100, stimuli: 200, problems: 1, restarts: 1 }
      - { dimension: 20, features: 200, stimuli: 200, problems: 1, restarts: 1 }
masking:
  max_source_s: 2
  snippets: 600
  fields: 40
  learning:
    candidates: 6
    max_active: 3
    iterations: 10
  nonnegative_bsc:
    snippets: 600
    fields: 20
  printed_fits: { snippets: 200, fields: 10 }
  level_control:
    snippets: 200
    fields: 10
    iterations: 4
  refits: { count: 2, snippets: 200, fields: 10, iterations: 4 }
  mixtures: 10
  dictionaries: 10
vision:
  learning:
    functions: 64
    updates: 100
    patches: 5000
    sweep:
      cauchy: []
  held_out_patches: 500
  refits: 1
  ica:
    mixtures: 2
    updates: 200
waveforms:
  rate_hz: 8000
  seconds: 0.3
  refits: 1
  material: { atoms: 4, test_s: 1 }
  trials: { mixtures: 2, varied: 2, angles_deg: [30, 90], jobs: 1 }
  rooms: { rt60_s: [0.15], rate_hz: 8000, seconds: 0.5, peer: { iterations: 2 } }
  stereo: { rate_hz: 8000, seconds: 0.5, peer: { iterations: 2 } }
