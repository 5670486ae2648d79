# Every setting of the workflow, with its default. "paper:" gives the published value.
# Change a value here, or for one run: snakemake --cores all --config 'separation={coding: {ears: both}}'
#
# A setting that starts with # is a size, which the preset chooses (workflow/presets); the value shown is that of the
# preset `default`. To set one yourself, remove its #. A value that you give always wins over the preset.

preset: default # smoke: toy data; default: real recordings; paper: the published sizes
results_dir: results
seed: 0
ensembles: null # yours, in place of the bundled three: {duet: {violin: a_folder, oboe: b.wav}} (docs/guides/own-design.md)
stimuli: null # a folder of sounds; the target `stimuli` gives the responses of `population` to each

examples: # who plays in the papers' examples
  ensemble: null # of the figures that take only one; null is the first
  trumpet: null # its kind that plays this part, in Figs 2.3, 2.5A, 2.6 and 2.10; null is the kind of that name
  harp: null # in Figs 2.3, 2.5A and 2.6, which are left out without a trumpet and a harp
  cello: null # in Figs 2.7 and 2.11, and in the short paper's example
  clarinet: null # in Fig 2.10
  flute: null # in Fig 2.10, and in the short paper's example, which is left out without a flute and a cello

population: # the model neurons that hear `stimuli`; they learn from examples.ensemble (docs/reference/population.md)
  ears: left # left, right or both; paper: one ear
  recipe: thesis # thesis, or exemplars: whole frames as atoms, by the thousand; the keys after `code` belong to one or the other
  #atoms: null # of each kind; null is the recipe's own number; paper: 15
  highest_hz: null # where the bands end; null is the recipe's own; paper: 3951
  azimuths: null # of its neurons, in degrees; null is 90, 0 and -90, or all 0 if there are elevations
  elevations: null # one for each azimuth; null is all 0
  head: true # false does without hrtf, and has one direction
  played_from: null # one of those directions, counted from 0; null takes a stimulus as the sound at the ear
  code: sparse # or dense
  lowest_hz: 55 # thesis: the lowest band's centre; paper: 55
  bands_per_octave: 12 # thesis: of the bands; paper: 12
  hop_ms: 5 # thesis: between frames; paper: 5
  max_window_ms: 64 # thesis: cap on the constant-Q windows; paper: not stated
  patch_frames: 1 # thesis: consecutive frames that a neuron sees; paper: 1, and 16 for its receptive fields
  #train: 5000 # thesis: frames of each kind; paper: 5000
  silence_db: 40 # thesis: frames this far below the kind's mean power are not learned from; paper: not stated
  #iterations: 500 # thesis: of NMF; paper: 500
  #restarts: 10 # thesis: of NMF; paper: 10
  noise: 0.1 # thesis: the error that the sparse code may leave, beta / |y|; paper: 0.1 to 0.0001
  p: 1 # thesis: the norm of that error: 1, 2 or inf; paper: 1
  nonnegative: false # thesis: true keeps the sparse code's rates at 0 or more; paper: false
  renormalise: false # thesis: true rescales each feature to length 1; paper: false
  power: 2 # exemplars: a band's squared error is divided by its size to this power; 0 is the plain squared error
  floor: 0.003 # exemplars: added to that size, as a share of the frame's mean
  fit_share: 0.75 # exemplars: of the fit in that size; the rest is the frame
  l1: 0.05 # exemplars: the cost of the summed activities
  l2: 0.02 # exemplars: the cost of their squares
  rounds: 4 # exemplars: of adding neurons, solving and weighting again
  additions: 10 # exemplars: neurons of each direction that a round may add

sources: # a folder of audio files, or one file, replaces any of these; null is the bundled recording
  cello: null
  clarinet: null
  trumpet: null
  harp: null
  harpsichord: null
  birds: null
  farm_animals: null
  big_game: null
  wild_mammals: null
  chorus: null
  speaker_1: null
  speaker_2: null
  speaker_3: null
  speaker_4: null
  speaker_5: null
  flute: null
  leaves: null
  stones: null
  wood: null
  water: null
  violin: null
  bassoon: null
  horn: null
  saxophone: null
  guitar: null
#max_source_s: 150 # of each source, files in order of name; paper: 100 to 150
hrtf: null # a SOFA file; null is the bundled human head
hrtf_repair: null # swap, mirror or none, if a note says that its responses contradict its directions
recordings: null # a folder of stimuli and spikes (docs/guides/recordings.md); null leaves those claims at 'needs data'

recordings_options: # all but the last are those of `sparse-hearing check`
  units: [] # which to use, such as [good, area=A1]; all but noise if empty
  table: null # NWB's table of presentations, and
  column: null # its column of stimuli, where there are several
  onset: null # its column of the sound's onsets, and
  onset_clock: null # session, or trial if they run from the trial's start
  units_table: null # NWB's table of units, where there are several
  skip: [] # stimuli whose trials are left out, such as catch trials
  baseline_s: null # how long was recorded before each onset, where the data do not say
  group_by: null # a column of the units, such as area, by which neurons.html compares them

separation:
  spectrogram:
    rate_hz: 8000 # paper: 8000
    #lowest_hz: 55 # paper: 55
    #bands: 75 # paper: 75
    #bands_per_octave: 12 # paper: 12
    hop_ms: 5 # paper: a "bin size" of 5
    max_window_ms: 64 # cap on the constant-Q windows; paper: not stated
  frames: # for each source
    #train: 5000 # paper: 5000
    #tune: 200 # to choose the noise level; the paper chose it on the test frames
    #test: 600 # the replicates share these, with at least 150 each; paper: 2000, or 10,000 an ensemble
    silence_db: 40 # frames this far below the source's mean power are dropped; paper: not stated
    equalise: false # true gives every frame length 1; not in the paper
  dictionary:
    learner: nmf # or sparsenet, whose atoms are signed; paper: nmf
    #rank: 15 # paper: 15
    #iterations: 500 # of NMF, or updates of SparseNet; paper: 500
    #restarts: 10 # NMF only; paper: 10
    cost: euclidean # or kl; NMF only; paper: not stated
  coding:
    p: 1 # the norm of the error in Eq 2.8: 1, 2 or inf; paper: 1
    nonnegative: false # paper: false
    ears: left # left, right or both; paper: one ear
    renormalise: false # true rescales each atom to length 1 after the HRTF; paper: false
    #noise_levels: [0.7, 0.5, 0.3, 0.2, 0.1, 0.01, 0.001, 0.0001, 0] # beta / |y|; paper: 0.1 to 0.0001
    solver: path # ours; or highs or cvxpy, which are far slower
  sparseness:
    noise: 0.1 # paper: 0.1
    threshold: 1.0e-05 # an activity above this counts; paper: 1e-5
  mixtures: # for each ensemble
    sources: 3 # in a mixture, 2 to 6; paper: 3
    #count: 960 # shared between the replicates; paper: 20,000
    #tuning: 100 # mixtures that choose the noise level of each of the `choices`
    #variants: 200 # of `count`, for the other norms and atoms, non-negative codes and two ears
    separation_deg: 90 # between neighbours, or less if they would not fit around the head; paper: 90
  averaging: mixture # Fig 2.4's verdicts take decibels of each mixture's SNR, of all together or of each source's; paper: unstated
  sweep:
    axis: null # azimuth, elevation or both; null is both, or azimuth if you give angles_deg; paper: azimuth
    angles_deg: null # between neighbouring sources; null is every step_deg in azimuth, and 0 to 60 in elevation
    azimuth_deg: 0 # of the vertical plane in which elevation is swept
    #step_deg: 5 # from 0 to 120; paper: 5
    #centre_step_deg: 15 # between directions of the middle source; paper: 5
    #frames: 6 # of the example, each with the trumpet in all three places; three times as many random mixtures
    #jobs: 2
  choices: # the recipe again for each unstated choice
    #train: 1500 # frames of each source, at most
    #restarts: 1
    #mixtures: 100
  refits: # the replicates behind the figures and verdicts, each with its own split and dictionary
    #count: 8 # under 5 leaves every verdict inconclusive
    #restarts: 1 # of NMF, after the first replicate, which has dictionary.restarts; paper: 10
    #mixtures: 120 # of each replicate that meet the thesis's condition, and as many for Fig 2.6
    #tuning: 96 # mixtures that choose each replicate's noise level

limits: # past the thesis: when its recipe works (docs/studies/separation.md)
  #refits: 5
  #max_source_s: 30 # of each source, within the max_source_s above
  #train: 1500 # frames of each source
  #atoms: 15 # of each source
  #iterations: 300 # of NMF
  #mixtures: 30 # in each condition
  #tuning: 8 # mixtures that choose the noise level

overcompleteness: # past the papers: separation against the number of neurons (docs/studies/overcompleteness.md)
  #rate_hz: 32000
  #seconds: 2 # of each mixture
  #refits: 5 # replicates, each with its own split, atoms and mixtures
  test_recordings: [] # file names that every kind has, which the replicates hold out in turn; if empty, a random quarter
  #atoms: 2048 # of each direction, in all but the curve
  #tuning: 3 # mixtures of some training recordings, which choose the dense code's ridge
  curve:
    #atoms: [75, 400, 2048, 16000] # of each direction; a size that the training sound cannot fill takes all its frames
    #with_copies: [] # further sizes, filled with transposed copies; 128000 is a thousand neurons a band
    semitones: 2 # the furthest that a copy is transposed, up or down
    #mixtures: 5 # of each replicate and ensemble, here and below
  ladder: # from the thesis's recipe to ours
    #mixtures: 2
    #frames: 300 # of each kind, for NMF
    #iterations: 100 # of NMF
  sweep: # its axes and count of sources are those of separation.sweep and separation.mixtures
    #mixtures: 2
    #step_deg: 30 # between the angles, unless separation.sweep names them
  familiarity: # what the code needs to have heard
    #mixtures: 3

predictions:
  geometry: # Fig 2.13, for each number of features
    #dictionaries: 50
    #stimuli: 200
  patches: # the dictionary of Figs 2.7, 2.10 and 2.11; paper: 1,168 x 3,600
    spectrogram:
      rate_hz: 8000 # paper: 8000
      #lowest_hz: 55 # paper: 55
      #bands: 37 # paper: 73
      #bands_per_octave: 6 # paper: 12
      #hop_ms: 12 # paper: 6
      max_window_ms: 64 # cap on the constant-Q windows; paper: not stated
    #frames: 8 # paper: 16
    #atoms: 50 # for each of six kinds; more or fewer kinds share that total; paper: 1,200 in all
    #train: 1000 # patches of each kind
    test: 200 # held-out patches, for Figs 2.10 and 2.11 and the short paper
    #cello: 2000 # stimuli of Fig 2.7
    #iterations: 100 # of NMF
    equalise: false # as under separation
  coding: # with that dictionary, and p = 2
    noise: 0.05 # beta / |y|; paper: not stated
    nonnegative: true # signed rates have no maximum, since atoms can cancel
    renormalise: true # features have length 1, as section 2.4.1 implies; as printed: false
  refits: # further dictionaries, for the intervals
    #count: 5
    #shrink: 1 # they are this many times coarser than `patches`, in time and in frequency
  short_paper:
    #mixtures: 20 # of each ensemble and dictionary
    renormalise: false # as under separation
  optimal_stimulus:
    #targets: 10 # paper: 1
    #subsets: 40 # at each size; paper: 200
    #sizes: 8
  context:
    #neurons: 50 # paper: 1
  expectation:
    neurons: 25 # paper: 1
    #step_deg: 15 # between the expected directions
    noise: 0.05 # in place of coding.noise; paper: not stated
  subadditivity:
    #mixtures: 300
  hromadka:
    #pairs: 1000 # of rate patterns
    one_spike: true # at most one spike of a neuron in a window; paper: 'spike counts'
  asymmetry: # Fig 2.8 B and D: 75 model neurons in 25 dimensions
    #dictionaries: 5
    #samplings: 20 # subsets of each size from each dictionary; paper: 200 in all
    #stimuli: 2000 # to fit, and as many again to score
    all_cells: true # the encoder is scored on all cells, as the caption implies; false: on the recorded ones
  recorded: # Figs 2.8 A and C, from `recordings` (docs/guides/recordings.md)
    channels: 32 # of the cochleagram
    low_hz: 1000
    high_hz: 22050
    level_db: 60 # the RMS of all stimuli together, above the knee of the compression
    lags: 15 # of 10 ms, for encoders and decoders
    folds: 5
    #sizes: 6 # of population, from one cell to all
    #subsets: 20 # of each size; paper: 20
    all_cells: true # as under asymmetry
  encoding: # models of each unit of `recordings` (docs/studies/neurons.md); the read-outs use the masking study's fits
    channels: 32 # of the cochleagram
    low_hz: 400
    high_hz: 22050
    level_db: 60 # the RMS of all stimuli together, above the knee of the compression
    folds: 5
    #steps: 1500 # of the network's training, at most
  l1: # the thesis's code of a cochleagram, which predicts `recordings` and drives the neurons of `plan`
    sounds: null # a folder or file to learn the atoms from; null is the sounds that the masking study learns from
    #frames: 10 # of a patch of the cochleagram of `encoding`
    #patches: 9000 # to learn from, shared by the kinds of sound
    #atoms: 400 # shared by the kinds too
    #iterations: 100 # of NMF
    #noise_levels: [0.2, 0.1, 0.05] # beta / |y|; each unit's training folds choose one
    #updates: 500 # of the signed filters
    refits: # smaller dictionaries, which show how much fits vary
      #count: 5
      #atoms: 100
  plan: # simulated experiments (docs/guides/planning.md)
    #neurons: [8, 16, 32, 64, 128] # that an experiment records
    #trials: [5, 20] # of each stimulus
    #experiments: 40 # of each size and code
    #pool: 80 # neurons that are simulated, from which the experiments draw
    decoding: # the tests of decoding are slow, and stop at these numbers
      #neurons: 32
      #experiments: 4
    rate_hz: 5 # the neurons' mean rate during the stimuli, above the spontaneous one
    spontaneous_hz: 0.25 # paper: 0.25
    noise: 0.1 # beta / |y| of both codes
    #clip_s: 1 # of each of the twenty bundled clips, which are played if there are no `stimuli` and no `recordings`
    #max_s: 20 # of all stimuli together in the simulation; a note says what that leaves out
  coactivity: # Fig 2.14
    #max_dimension: 6 # paper: not stated in the text
    #dictionaries: 5 # in each dimension
    #samples: 100000 # stimuli that search for facets; paper: 1,000 to 800,000
    #stimuli: 100 # paper: 100
    #repeats: 1000 # of each stimulus, with noise; paper: 10,000
    noise_is_length: false # |y|/100 is the length of the noise, not its deviation in each coordinate
  estimation: # Appendix 2.A
    #iterations: 200 # paper: 200
    missed_stimuli: true # stimuli that the estimate misses inform the KL gradient; paper: true
    step_2: kept # the target is chosen once, on the stimuli that drive the neuron; or printed
    #printed_problems: 1 # of each size, that also take step 2 as printed
    #sizes: # paper: 1,000, 5,000, 10,000 and 10,000 stimuli; 15, 10, 6 and 12 runs (problems × restarts)
    #  - {dimension: 3, features: 20, stimuli: 1000, problems: 60, restarts: 1}
    #  - {dimension: 5, features: 50, stimuli: 2500, problems: 20, restarts: 1}
    #  - {dimension: 10, features: 100, stimuli: 2000, problems: 10, restarts: 1}
    #  - {dimension: 20, features: 200, stimuli: 4000, problems: 6, restarts: 1}

masking:
  cochleagram: # paper: 44,100 Hz; 32 channels from 1,000 to 22,050 Hz; windows of 20 ms, every 10 ms
    channels: 32 # of the cochleagram
    low_hz: 1000
    high_hz: 22050
    level_db: 30 # each source's RMS, above the knee of 10·log10(1 + x²); not stated, so calibrated (docs/studies/masking.md)
    rate_hz: 44100
    window_ms: 20
    hop_ms: 10
  frames: 15 # of a snippet; paper: 15
  #max_source_s: 60 # of each source, within the max_source_s above
  #snippets: 10000 # N; paper: 72800
  #fields: 400 # H; paper: 1000
  learning:
    #candidates: 10 # H′; paper: 10
    #max_active: 6 # γ; paper: 6
    #iterations: 50 # paper: 70
    temperature: 10 # falls to 1 over the first half; paper: 10
    ridge_position: 0.7 # Eq 10's λ: 0 to 1 spans the eigenvalues on a log scale; null is their "mid-range", as printed
    m_step: prosper # MCA's, as in the authors' library; or printed, for Eq 6
    bsc_start_causes: 4 # BSC's fields are divided by this after annealing, or else it ends as k-means; paper: 1
  nonnegative_bsc: # a control for the inhibitory subfields
    #snippets: 5000
    #fields: 200
  printed_fits: # MCA and BSC as printed, for docs/omissions.md; no verdict rests on them
    #snippets: 1000
    #fields: 100
  level_control: # small MCA fits at 20, 30, 40 and 60 dB
    #snippets: 800
    #fields: 50
    #iterations: 20
  refits: # small fits of each model, which show how much fits vary
    #count: 5
    #snippets: 2000
    #fields: 100
    #iterations: 24
  #mixtures: 100 # pairs of sounds that test the log-max approximation; paper: 1
  #dictionaries: 30 # artificial ones that relate inhibition to overlap; paper: 1
  tuning: # Figs 3 to 5 (docs/studies/neurons.md)
    share: 0.241 # of each model's fields, the most used, to compare with neurons; paper: 241 of 1,000
    rate_bin_hz: 8 # of the histograms that χ² compares; paper: 8
    scale_bin_cpo: 0.25 # cycles per octave; the paper gives none
    folds: 5 # for the STRFs of `recordings`

vision:
  pictures: null # a folder of JPEG, PNG, TIFF, .iml or .imc pictures; null for the ten bundled photographs
  learning:
    #functions: 144 # paper: 144, for patches of 12×12 pixels
    #updates: 2000 # of 100 patches each; paper: about 2,000
    #patches: 200000 # the pool that updates draw from; paper: about 200,000 presentations
    #longer: 2 # times the updates, for the bases that show whether a result only needs more time
    #longer_preprocessing: false # whether the bases without whitening, and without the low-pass filter, are among those
    sparseness: 0.1 # λ/σ of the main basis, which has the Cauchy prior; paper: 0.1
    sweep: # λ/σ of further bases, by prior; paper: 0.05 to 0.15, and a Laplacian prior
      #cauchy: [0.05, 0.15]
      #laplace: [0.1]
    gain_spread: null # 1.1 holds each function's length within that factor of the others'; not in the paper
    safeguards: false # a cap on the learning rate and a floor on the lengths; not in the paper
    inference_tol: 0.01 # inference stops when E changes by less; paper: 0.01
    program_stop: true # that is a share of |E − ‖x‖²|, as in the author's program; as printed: false
  #held_out_patches: 10000 # for the measures, from parts of the pictures that training never sees
  #refits: 4 # further sets of bases, for the intervals
  #refit_printed_start: false # gives an interval to the basis from Eq 21 as printed, on which no finding rests
  #second_layer_units: 36 # a second layer reads this many units, those nearest the patch's centre; paper: all
  ica: # Appendix A
    #mixtures: 5
    #updates: 2000 # of SparseNet; Bell and Sejnowski's rule takes 1.85 times as many on the patches

waveforms: # past the papers: real mixtures, separated into sounds
  #rate_hz: 32000
  #seconds: 4 # of each mixture
  other_hrtf: null # a second listener's SOFA file; null is the other bundled head
  other_hrtf_repair: null
  material:
    #atoms: 180 # typical spectra of each source; an instrument gets as many again, transposed
    train_s: 30 # of each kind; only the material `instruments` and its `unseen_notes` use all of theirs
    #test_s: 20 # of each source
  #refits: 4 # further splits and dictionaries, which the mixtures take in turn
  trials:
    #mixtures: 10 # of each material, 90 degrees apart
    #varied: 2 # for each angle, position error, noise level and other hardship
    #angles_deg: [0, 15] # the figure adds 90, and an error of 0, from the plain mixtures
    #position_errors_deg: [20]
    #noise_snr_db: [30, 10]
    #jobs: 1 # share the trials, and those of rooms and stereo
  rooms: # talkers in rooms (docs/studies/rooms.md); the listener assumes other_hrtf
    measured: null # a SOFA file or a folder of room responses; null simulates rooms around hrtf
    measured_repair: null # as hrtf_repair
    #rt60_s: [0.4, 0.8] # of the simulated rooms, by Sabine's formula
    #rate_hz: 16000
    #seconds: 4
    talkers: [3]
    #mixtures: 2 # in each room, for each number of talkers
    peer: # FastMNMF2
      window_s: 0.256
      #iterations: 40
      components: 16
  stereo: # two talkers on a phone, at microphones far apart, and panned (docs/studies/stereo.md)
    #rate_hz: 16000
    #seconds: 4
    #scenes: [a phone, a panned mix] # docs/studies/stereo.md names all six
    #mixtures: 2 # of each scene
    peer: # FastMNMF2; AuxIVA takes the first two
      window_s: 0.256
      #iterations: 40
      components: 4

robustness: # snakemake --cores all robustness (docs/reference/verdicts.md)
  seeds: 2 # further ones, after `seed`
  readings: # each is a name and the settings that it changes. Add your own; `name: false` leaves one out.
    rescaled_atoms: {separation: {coding: {renormalise: true}}, predictions: {short_paper: {renormalise: true}}}
    nonnegative_codes: {separation: {coding: {nonnegative: true}}}
    natural_levels: {separation: {frames: {equalise: false}}}
    short_window: {separation: {spectrogram: {max_window_ms: 5}}}
    ratios_first: {separation: {averaging: all}}
    decibels_first: {separation: {averaging: source}}
    printed_noise: {separation: {coding: {noise_levels: [0.1, 0.01, 0.001, 0.0001]}}}
    kl_cost: {separation: {dictionary: {cost: kl}}}
    other_noise: {predictions: {coding: {noise: 0.01}, expectation: {noise: 0}, coactivity: {noise_is_length: true}}}
    signed_rates: {predictions: {coding: {nonnegative: false, noise: 0.1}, expectation: {noise: 0.1}}}
    one_spike: {predictions: {hromadka: {one_spike: true}}}
    driven_only: {predictions: {estimation: {missed_stimuli: false}}}
    loud: {masking: {cochleagram: {level_db: 60}}}
    geometric_ridge: {masking: {learning: {ridge_position: 0.5}}}
    between_ridge: {masking: {learning: {ridge_position: 0.75}}}
    clamped_lengths: {vision: {learning: {gain_spread: 1.1, safeguards: true}}}
    early_stop: {vision: {learning: {inference_tol: 0.03, program_stop: false}}}
    equal_levels: {separation: {frames: {equalise: true}}, predictions: {patches: {equalise: true}}}
    printed_predictions: {predictions: {coding: {renormalise: false}, hromadka: {one_spike: false}, asymmetry: {all_cells: false}, recorded: {all_cells: false}, estimation: {step_2: printed}}}
    printed_ridge: {masking: {learning: {ridge_position: null}}}
    printed_fits: {masking: {learning: {m_step: printed, bsc_start_causes: 1}}}
    printed_stop: {vision: {learning: {program_stop: false}}}
