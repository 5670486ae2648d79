# The sizes that each release's config.yaml listed. A user who kept that file did not type them, so a preset replaces them.
08a03fb:
  max_source_s: 150
  separation:
    spectrogram: {lowest_hz: 55, bands: 75, bands_per_octave: 12}
    frames: {train: 5000, tune: 200, test: 600}
    dictionary: {rank: 15, iterations: 500, restarts: 10}
    coding:
      noise_levels: [0.1, 0.01, 0.001, 0.0001, 0]
    mixtures: {count: 2000, tuning: 100, variants: 400}
    sweep: {step_deg: 5, centre_step_deg: 15, frames: 6, jobs: 2}
    choices: {restarts: 1, mixtures: 400}
  predictions:
    geometry: {dictionaries: 50, stimuli: 200}
    patches:
      spectrogram: {lowest_hz: 55, bands: 37, bands_per_octave: 6, hop_ms: 12}
      frames: 8
      atoms: 50
      train: 2000
      cello: 4000
      iterations: 200
    optimal_stimulus: {targets: 10, subsets: 40, sizes: 8}
    context: {neurons: 50}
    expectation: {step_deg: 5}
    subadditivity: {mixtures: 300}
    hromadka: {pairs: 1000}
    asymmetry: {dictionaries: 10, samplings: 20, stimuli: 2000}
    recorded: {sizes: 6, subsets: 20}
    coactivity: {max_dimension: 6, dictionaries: 3, samples: 100000, stimuli: 100, repeats: 1000}
    estimation:
      iterations: 200
      sizes:
      - {dimension: 3, features: 20, stimuli: 1000, problems: 15, restarts: 1}
      - {dimension: 5, features: 50, stimuli: 5000, problems: 2, restarts: 3}
      - {dimension: 10, features: 100, stimuli: 3000, problems: 2, restarts: 2}
      - {dimension: 20, features: 200, stimuli: 2000, problems: 2, restarts: 1}
  masking:
    max_source_s: 60
    snippets: 10000
    fields: 400
    learning: {candidates: 10, max_active: 6, iterations: 50}
    nonnegative_bsc: {snippets: 5000, fields: 200}
    level_control: {snippets: 4000, fields: 100, iterations: 20}
    mixtures: 100
    dictionaries: 50
  vision:
    learning:
      functions: 144
      updates: 2000
      patches: 200000
      sweep:
        cauchy: [0.05, 0.15]
        laplace: [0.1]
    held_out_patches: 10000
    ica: {mixtures: 8, updates: 2000}
  waveforms:
    rate_hz: 32000
    seconds: 4
    material: {atoms: 180, test_s: 20}
    trials:
      mixtures: 30
      varied: 4
      angles_deg: [0, 15, 30, 60, 90, 120]
      jobs: 2
e25fa2d:
  max_source_s: 150
  separation:
    spectrogram: {lowest_hz: 55, bands: 75, bands_per_octave: 12}
    frames: {train: 5000, tune: 200, test: 600}
    dictionary: {rank: 15, iterations: 500, restarts: 10}
    coding:
      noise_levels: [0.1, 0.01, 0.001, 0.0001, 0]
    mixtures: {count: 600, tuning: 100, variants: 200}
    sweep: {step_deg: 5, centre_step_deg: 15, frames: 6, jobs: 2}
    choices: {restarts: 1, mixtures: 100}
    refits: {count: 8, restarts: 1, mixtures: 120, tuning: 24}
  limits: {refits: 5, max_source_s: 30, train: 1500, atoms: 15, iterations: 300, mixtures: 30, tuning: 8}
  predictions:
    geometry: {dictionaries: 50, stimuli: 200}
    patches:
      spectrogram: {lowest_hz: 55, bands: 37, bands_per_octave: 6, hop_ms: 12}
      frames: 8
      atoms: 50
      train: 2000
      cello: 4000
      iterations: 200
    refits: {count: 5, shrink: 1}
    short_paper: {mixtures: 30}
    optimal_stimulus: {targets: 10, subsets: 40, sizes: 8}
    context: {neurons: 50}
    expectation: {step_deg: 5}
    subadditivity: {mixtures: 300}
    hromadka: {pairs: 1000}
    asymmetry: {dictionaries: 10, samplings: 20, stimuli: 2000}
    recorded: {sizes: 6, subsets: 20}
    encoding: {steps: 1500}
    coactivity: {max_dimension: 6, dictionaries: 5, samples: 100000, stimuli: 100, repeats: 1000}
    estimation:
      iterations: 200
      sizes:
      - {dimension: 3, features: 20, stimuli: 1000, problems: 30, restarts: 1}
      - {dimension: 5, features: 50, stimuli: 2500, problems: 10, restarts: 1}
      - {dimension: 10, features: 100, stimuli: 2000, problems: 6, restarts: 1}
      - {dimension: 20, features: 200, stimuli: 1000, problems: 5, restarts: 1}
  masking:
    max_source_s: 60
    snippets: 10000
    fields: 400
    learning: {candidates: 10, max_active: 6, iterations: 50}
    nonnegative_bsc: {snippets: 5000, fields: 200}
    level_control: {snippets: 2000, fields: 100, iterations: 20}
    refits: {count: 5, snippets: 2000, fields: 100, iterations: 24}
    mixtures: 100
    dictionaries: 50
  vision:
    learning:
      functions: 144
      updates: 2000
      patches: 200000
      sweep:
        cauchy: [0.05, 0.15]
        laplace: [0.1]
    held_out_patches: 10000
    refits: 4
    ica: {mixtures: 8, updates: 2000}
  waveforms:
    rate_hz: 32000
    seconds: 4
    material: {atoms: 180, test_s: 20}
    refits: 4
    trials:
      mixtures: 15
      varied: 3
      angles_deg: [0, 15, 30, 60, 90, 120]
      jobs: 2
    rooms:
      rt60_s: [0.2, 0.5, 0.8]
      rate_hz: 16000
      seconds: 8
      mixtures: 2
      peer: {iterations: 40}
3d7a763:
  max_source_s: 150
  separation:
    spectrogram: {lowest_hz: 55, bands: 75, bands_per_octave: 12}
    frames: {train: 5000, tune: 200, test: 600}
    dictionary: {rank: 15, iterations: 500, restarts: 10}
    coding:
      noise_levels: [0.1, 0.01, 0.001, 0.0001, 0]
    mixtures: {count: 960, tuning: 100, variants: 200}
    sweep: {step_deg: 5, centre_step_deg: 15, frames: 6, jobs: 2}
    choices: {restarts: 1, mixtures: 100}
    refits: {count: 8, restarts: 1, mixtures: 120, tuning: 24}
  limits: {refits: 5, max_source_s: 30, train: 1500, atoms: 15, iterations: 300, mixtures: 30, tuning: 8}
  predictions:
    geometry: {dictionaries: 50, stimuli: 200}
    patches:
      spectrogram: {lowest_hz: 55, bands: 37, bands_per_octave: 6, hop_ms: 12}
      frames: 8
      atoms: 50
      train: 2000
      cello: 4000
      iterations: 200
    refits: {count: 5, shrink: 1}
    short_paper: {mixtures: 30}
    optimal_stimulus: {targets: 10, subsets: 40, sizes: 8}
    context: {neurons: 50}
    expectation: {step_deg: 5}
    subadditivity: {mixtures: 300}
    hromadka: {pairs: 1000}
    asymmetry: {dictionaries: 10, samplings: 20, stimuli: 2000}
    recorded: {sizes: 6, subsets: 20}
    encoding: {steps: 1500}
    coactivity: {max_dimension: 6, dictionaries: 5, samples: 100000, stimuli: 100, repeats: 1000}
    estimation:
      iterations: 200
      sizes:
      - {dimension: 3, features: 20, stimuli: 1000, problems: 600, restarts: 1}
      - {dimension: 5, features: 50, stimuli: 2500, problems: 20, restarts: 1}
      - {dimension: 10, features: 100, stimuli: 2000, problems: 10, restarts: 1}
      - {dimension: 20, features: 200, stimuli: 4000, problems: 6, restarts: 1}
  masking:
    max_source_s: 60
    snippets: 10000
    fields: 400
    learning: {candidates: 10, max_active: 6, iterations: 50}
    nonnegative_bsc: {snippets: 5000, fields: 200}
    level_control: {snippets: 2000, fields: 100, iterations: 20}
    refits: {count: 5, snippets: 2000, fields: 100, iterations: 24}
    mixtures: 100
    dictionaries: 50
  vision:
    learning:
      functions: 144
      updates: 2000
      patches: 200000
      sweep:
        cauchy: [0.05, 0.15]
        laplace: [0.1]
    held_out_patches: 10000
    refits: 4
    ica: {mixtures: 8, updates: 2000}
  waveforms:
    rate_hz: 32000
    seconds: 4
    material: {atoms: 180, test_s: 20}
    refits: 4
    trials:
      mixtures: 15
      varied: 3
      angles_deg: [0, 15, 30, 60, 90, 120]
      jobs: 2
    rooms:
      rt60_s: [0.2, 0.5, 0.8]
      rate_hz: 16000
      seconds: 8
      mixtures: 2
      peer: {iterations: 40}
    stereo:
      rate_hz: 16000
      seconds: 8
      mixtures: 2
      peer: {iterations: 40}
