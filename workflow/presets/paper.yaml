# The published sizes.
separation:
  frames: { test: 2000 }
  mixtures: { count: 20000, tuning: 300, variants: 2000 }
  sweep: { centre_step_deg: 5, frames: 12 }
  choices: { train: 5000, restarts: 2, mixtures: 1500 }
  refits: { count: 10, restarts: 10, mixtures: 200, tuning: 120 }
overcompleteness:
  atoms: 4096
  tuning: 6
  curve: { atoms: [16, 75, 256, 1024, 4096, 16000], with_copies: [40000, 128000], mixtures: 8 }
  ladder: { mixtures: 8, frames: 1000, iterations: 300 }
  sweep: { mixtures: 6, step_deg: 15 }
  familiarity: { mixtures: 12 }
predictions:
  patches:
    spectrogram: { bands: 73, bands_per_octave: 12, hop_ms: 6 }
    frames: 16
    atoms: 200
    train: 3000
    cello: 12000
    iterations: 200
  refits: { shrink: 2 }
  short_paper: { mixtures: 30 }
  optimal_stimulus: { subsets: 200 }
  context: { neurons: 100 }
  expectation: { step_deg: 5 }
  subadditivity: { mixtures: 2000 }
  asymmetry:
    dictionaries: 10
    stimuli: 5000
  plan: { max_s: 120, trials: [2, 5, 20], experiments: 200, pool: 396, decoding: { neurons: 64, experiments: 10 } }
  coactivity: { max_dimension: 8, samples: 800000, repeats: 10000 }
  estimation:
    printed_problems: 3
    sizes:
      - { dimension: 3, features: 20, stimuli: 1000, problems: 600, restarts: 1 }
      - { dimension: 5, features: 50, stimuli: 5000, problems: 10, restarts: 5 }
      - { dimension: 10, features: 100, stimuli: 10000, problems: 6, restarts: 3 }
      - { dimension: 20, features: 200, stimuli: 10000, problems: 5, restarts: 3 }
masking:
  max_source_s: 150
  snippets: 72800
  fields: 1000
  learning:
    iterations: 70
  nonnegative_bsc:
    snippets: 20000
    fields: 400
  printed_fits: { snippets: 72800, fields: 1000 }
  level_control: { snippets: 2000, fields: 100 }
  refits: { snippets: 5000, fields: 200 }
  mixtures: 300
  dictionaries: 200
vision:
  learning:
    longer: 4
    longer_preprocessing: true
    sweep:
      cauchy: [0.05, 0.075, 0.125, 0.15]
      laplace: [0.05, 0.1, 0.15]
  held_out_patches: 50000
  refit_printed_start: true
  second_layer_units: 144
  ica:
    mixtures: 20
waveforms:
  trials:
    mixtures: 40
    varied: 10
    angles_deg: [0, 5, 15, 30, 45, 60, 90, 120]
    position_errors_deg: [5, 10, 15, 20]
    noise_snr_db: [30, 20, 10]
    jobs: 2
  rooms: { rt60_s: [0.2, 0.4, 0.6, 0.8], seconds: 8, mixtures: 3 }
  stereo:
    scenes: [a phone, "a phone, talkers in turn", a phone in noise, a phone with hum, microphones far apart, a panned mix]
    seconds: 8
    mixtures: 5
