# Every setting of the workflow. "paper:" gives the published value where ours differs or the paper has one.
# Change a value here, or for one run: snakemake --cores all --config 'separation={coding: {ears: both}}'
# A preset (workflow/presets) replaces only the values that you have left at their defaults.

preset: default # smoke: toy data; default: real recordings; paper: the published sizes
results_dir: results
seed: 0

# A folder of audio files, or one file, replaces any source. null is the bundled recording.
sources:
  # music
  cello: null
  clarinet: null
  trumpet: null
  harp: null
  harpsichord: null
  # natural sounds
  birds: null
  farm_animals: null
  big_game: null
  wild_mammals: null
  chorus: null
  # speech
  speaker_1: null
  speaker_2: null
  speaker_3: null
  speaker_4: null
  speaker_5: null
  # in no ensemble
  flute: null
max_source_s: 150 # of each source, files in order of name; paper: 100 to 150
hrtf: null # a SOFA file; null is the bundled human head

separation:
  spectrogram:
    rate_hz: 8000 # paper: 8000
    lowest_hz: 55 # paper: 55
    bands: 75 # paper: 75
    bands_per_octave: 12 # paper: 12
    hop_ms: 5 # paper: a "bin size" of 5
    max_window_ms: 64 # cap on the constant-Q windows; paper: not stated
  frames: # for each source
    train: 5000 # paper: 5000
    tune: 200 # to choose the noise level; the paper chose it on the test frames
    test: 600 # paper: 2000, or 10,000 an ensemble
    silence_db: 40 # frames this far below the source's mean power are dropped; paper: not stated
    equalise: true # every frame has length 1; paper: not stated
  dictionary:
    rank: 15 # paper: 15
    iterations: 500 # paper: 500
    restarts: 10 # paper: 10
    cost: euclidean # or kl; paper: not stated
  coding:
    p: 1 # the norm of the error in Eq 2.8: 1, 2 or inf; paper: 1
    nonnegative: false # paper: false
    ears: left # left, right or both; paper: one ear
    renormalise: true # atoms have length 1 after the HRTF; paper: not stated
    noise_levels: [0.1, 0.01, 0.001, 0.0001, 0] # beta / |y|; paper: the first four
    solver: path # ours; or highs or cvxpy, which are far slower
  sparseness:
    noise: 0.1 # paper: 0.1
    threshold: 1.0e-5 # an activity above this counts; paper: 1e-5
  mixtures: # for each ensemble
    count: 2000 # paper: 20,000
    tuning: 100 # mixtures that choose the noise level
    variants: 400 # mixtures for the other norms, non-negative codes and two ears
    separation_deg: 90 # paper: 90
  sweep:
    step_deg: 5 # from 0 to 120; paper: 5
    centre_step_deg: 15 # between directions of the middle source; paper: 5
    frames: 6 # of the example, each with the trumpet in all three places
    jobs: 2
  choices: # the recipe again for each unstated choice
    restarts: 1
    mixtures: 400
