# The words of the report. It holds no result: the numbers and verdicts come from each run.
#
# A section is a `paper` of claims.parquet. Each main claim has its `words`, what to know `about` it, its `measure` in plain
# words, and the `rows` that test it, each with a label. Its figure is the first row's, unless one is named.
# `omission` is an example of what the paper left out, and `figures` are shown after the claims.
# `yours` replaces a claim's words and rows in a run on other sounds. An id with {ensemble} there gives a row for each ensemble.
thesis:
  paper: Asari 2007, chapter 2
  title: Asari's thesis
  short: Thesis
  source: Hiroki Asari's doctoral thesis (2007), chapter 2. It is the full account of Asari, Pearlmutter and Zador (2006), Journal of Neuroscience 26, 7477.
  introduction: >
    The head and outer ear filter a sound differently for each direction. That filter is the head-related transfer function, or
    HRTF. The thesis learns a dictionary of atoms from recordings, and gives each model neuron one atom as it would arrive from one
    direction, which is that neuron's feature. It then asks for the sparsest activity that explains one frame, a short slice of the
    sound's spectrum. The score is the signal-to-noise ratio (SNR) of the recovered sounds. At 0 dB the error is as strong as the
    sound, and at 6 dB, which we call good, it has a quarter of the power.
  omission:
    claim: spatial_expectation.exact_match
    words: >-
      The thesis predicts that a neuron responds most when the brain assumes the right direction for a sound. If the sound is
      exactly the neuron's own spectrum and no noise is allowed, that holds for {with_detail:.0%} of model neurons, but only once all
      spectra are scaled to the same strength, a step that it does not mention. Without that step it holds for {as_printed:.0%}.
  claims:
    - words: With one ear, a sparse code separates three sounds better than a dense code
      about: >
        Three sounds come from random directions, 90° apart. Both codes explain their mixture, and the dense one spreads its
        activity over all neurons. In the figure, the sparseness index counts the atoms that a sound needs, so a smaller one is
        sparser, and "natural" sounds are animal calls. As in the thesis, only the sparse code is allowed any noise, and most of its
        lead comes from that. The next test is the equal one.
      measure: lead of the sparse code's SNR over the dense code's, in dB
      rows: { sparse_beats_dense.music: music, sparse_beats_dense.natural: animals, sparse_beats_dense.speech: speech }
      yours:
        about: >
          Sounds come from random directions, a fixed angle apart. Both codes explain their mixture, and the dense one spreads its
          activity over all neurons. In the figure, the sparseness index counts the atoms that a sound needs, so a smaller one is sparser.
        words: With one ear, a sparse code separates sounds better than a dense code
        rows: { "sparse_beats_dense.{ensemble}": "{ensemble}" }
    - words: It still does if both codes get their best noise level
      about: The last table also has the comparison in which neither is allowed any noise.
      measure: lead of the sparse code's SNR over the dense code's, in dB
      rows: { equal_noise.tuned.music: music, equal_noise.tuned.natural: animals, equal_noise.tuned.speech: speech }
      yours:
        rows: { "equal_noise.tuned.{ensemble}": "{ensemble}" }
    - words: The sparse code separates real sounds well, if we pick those that need the fewest atoms
      about: The thesis promises good separation where the three sparseness indices sum to 1 or less. Those mixtures are the dots in the figure above.
      measure: SNR, in dB
      rows: { sparse_beats_floor.music: music, sparse_beats_floor.natural: animals, sparse_beats_floor.speech: speech }
      yours:
        about: The thesis promises good separation where the sparseness indices sum to 1 or less. Those mixtures are the dots in the figure above.
        rows: { "sparse_beats_floor.{ensemble}": "{ensemble}" }
    - words: The sparse code separates even two identical harps
      about: This is the thesis's showpiece. A trumpet plays on the left, and two harps play the same note from the front and the right. Only the HRTF can tell the harps apart.
      measure: SNR, in dB
      rows: { two_harps.real: "" }
      yours:
        words: The sparse code separates even two identical sounds
        about: This is the thesis's showpiece. One sound plays on the left, and two copies of another from the front and the right. Only the HRTF can tell the copies apart.
    - words: Sounds that are further apart separate better
      about: Sounds from one direction pass through the same filter, which then says nothing about them.
      measure: rise in SNR over 90°, in dB
      rows: { angle_dependence.example_improves: "" }
      yours:
        rows:
          angle_dependence.example_improves: the example
          angle_dependence.random_improves: random mixtures (our test)
    - words: Finding a neuron's best sound takes recordings of many neurons
      about: >
        If the cortex uses a sparse code, its neurons compete, and one neuron's responses give a poor picture of its feature. The
        picture should improve as more of its neighbours are recorded with it.
      measure: gain in its response (1 at best) when that sound is estimated from all neurons, and not from it alone
      rows: { optimal_stimulus.improves: "" }
    - words: A linear map from neurons to sound gains more from many neurons than one from sound to neurons
      about: >
        The sound is a weighted sum of the neurons' features, so reading it from their activity (decoding) is linear. Choosing the
        sparsest activity for a sound (encoding) is not. A map's quality is 1 less its relative error.
      measure: rise in the difference of their accuracies, from one cell to all, on a scale of 0 to 1
      rows: { population_asymmetry.model: "" }
    - words: What a neuron responds to, its receptive field, depends on the other sounds that are playing
      about: >
        A spectro-temporal receptive field (STRF) shows which frequencies, at which moments, excite or inhibit a neuron. Here it
        depends on which other neurons are active, so a trumpet neuron's STRF should change when a flute replaces a clarinet.
      measure: share of neurons with a change about as large as the field
      rows: { context_dependence.differences: "" }
      yours:
        about: >
          A spectro-temporal receptive field (STRF) shows which frequencies, at which moments, excite or inhibit a neuron. Here it
          depends on which other neurons are active, so it should change when one background sound replaces another.
    - words: The spectrum that a neuron stands for can still be estimated from its own responses
      about: The thesis's appendix fits a whole dictionary to one neuron's responses, in artificial problems of 3 to 20 dimensions.
      measure: correlation of the estimate with the truth, for artificial spectra of a few numbers
      rows: { feature_estimation.n3: 3 numbers, feature_estimation.n5: 5 numbers, feature_estimation.n10: 10 numbers, feature_estimation.n20: 20 numbers }
short_paper:
  paper: Asari, Pearlmutter and Zador, short paper
  title: Asari, Pearlmutter and Zador's short paper
  short: Short paper
  source: A short account of the same theory, by Hiroki Asari, Barak Pearlmutter and Anthony Zador.
  introduction: >
    The method is the thesis's, with larger atoms. Each is a patch of spectrogram that lasts 96 ms, so it can describe how a sound
    changes in time.
  claims:
    - words: Music, animal calls and speech all separate excellently
      about: Three patches of music, of animal calls or of speech are mixed, and separated with one ear. We ask only for good separation, over 6 dB.
      measure: SNR, in dB
      rows: { short_paper.excellent.music: music, short_paper.excellent.natural: animals, short_paper.excellent.speech: speech }
      yours:
        words: Every ensemble of sounds separates excellently
        about: Three patches of one ensemble are mixed, and separated with one ear. We ask only for good separation, over 6 dB.
        rows: { "short_paper.excellent.{ensemble}": "{ensemble}" }
    - words: Separation is worse without the head's filters
      about: The same mixtures are separated again with one filter for all directions.
      measure: SNR lost without them, in dB
      rows: { short_paper.needs_hrtf.music: music, short_paper.needs_hrtf.natural: animals, short_paper.needs_hrtf.speech: speech }
      yours:
        rows: { "short_paper.needs_hrtf.{ensemble}": "{ensemble}" }
    - words: Two identical flutes come apart
      about: Two flutes and a cello play from three directions.
      measure: SNR, in dB
      rows: { short_paper.two_flutes: "" }
      yours:
        words: Two identical sounds come apart
        about: Two copies of one sound, and another sound, play from three directions.
hromadka:
  paper: Hromádka, DeWeese and Zador 2008, Text S1
  title: Hromádka, DeWeese and Zador
  short: Hromádka
  source: Sparse representation of sounds in the unanesthetized auditory cortex (2008), PLoS Biology, Text S1.
  introduction: >
    In the auditory cortex most neurons fire rarely, and a few fire a lot. This simulation asks what that is good for. It compares
    such a sparse population with a dense one, whose rates are more alike but have the same mean.
  omission:
    claim: discriminability.sparse
    words: >-
      Hromádka et al.'s discriminability of 5.0 comes out only if a neuron fires at most once in each window of time. We then get
      {with_detail:.1f}, and with whole counts of spikes {as_printed:.1f}.
  claims:
    - words: "Sparse firing makes two sounds easier to tell apart: a discriminability of 5.0 against 1.9"
      about: >
        The discriminability Q compares how alike two responses to the same sound are with how alike responses to different sounds
        are. At 1, the sounds cannot be told apart.
      measure: discriminability, which is 1 if they cannot be told apart
      rows: { discriminability.sparse: sparse firing, discriminability.dense: dense firing }
sheikh:
  paper: Sheikh et al. 2019
  title: Sheikh et al.
  short: Sheikh
  source: STRFs in primary auditory cortex emerge from masking-based statistics of natural sounds (2019), PLoS Computational Biology 15, e1006595.
  introduction: >
    A loud sound hides, or masks, a softer one at the same frequency. So in a cochleagram, a picture of sound as the inner ear
    reports it, a mixture should look like the maximum of its parts. The paper learns atoms, which it calls generative fields, with
    a model that combines them by their maximum: maximal causes analysis (MCA). Its control adds them up: binary sparse coding (BSC).
    It then treats each atom as a neuron, and maps its spectro-temporal receptive field (STRF).
  claims:
    - words: Natural sounds are sparse, so a mixture looks like the maximum of its sounds
      about: >
        The maximum errs most where two sounds are equally loud, as two white noises are everywhere. Natural sounds seldom are.
      measure: share of the maximum's error with white noises that it does not make with natural sounds
      rows: { log_max.sparsity: "" }
    - words: Many receptive fields are local in time and frequency
      about: >
        A field counts as local if its strong part spans at most half of each axis. We look at the most used half. The paper gives
        no sound level, and we chose one at which the atoms are local.
      measure: share that is local
      rows: { localised_strfs: "" }
    - words: Receptive fields have inhibitory parts, though no atom is negative
      about: >
        The paper credits competition: when one atom explains a sound, an overlapping one is needed less, and so that sound seems
        to inhibit it. This is called explaining away. But neurons that do not compete have about as many.
      measure: share of fields with an inhibitory part
      rows: { inhibitory_subfields: "" }
    - words: A model in which the loudest sound wins has more realistic receptive fields than one in which sounds add
      about: Fields are compared by how fast they change in time (their rate) and across frequency (their scale).
      measure: difference in their distance to real neurons
      rows: { modulation_match: "" }
olshausen:
  paper: Olshausen and Field 1997
  title: Olshausen and Field
  short: Olshausen
  source: "Sparse coding with an overcomplete basis set: a strategy employed by V1? (1997), Vision Research 37, 3311."
  introduction: >
    The theory began in vision. A network, SparseNet, learns atoms, here called basis functions, with which small patches of
    photographs have sparse codes. They should come to look like the receptive fields of the primary visual cortex: small striped
    patches, or Gabor functions.
  omission:
    claim: gabor_like.localised
    words: >-
      Olshausen and Field's program stops its search for each code sooner than their paper says. With the program's rule,
      {with_detail:.0%} of the learned atoms are local. With the printed rule, {as_printed:.0%} are.
  claims:
    - words: A sparse code of photographs learns local, oriented atoms
      about: The paper says this of the vast majority, which we take as over three quarters.
      measure: share of all
      rows: { gabor_like.localised: local atoms, gabor_like.oriented: oriented atoms }
      figure: olshausen_07
    - words: The learned atoms give a sparser code than random ones
      about: Kurtosis is high where most outputs are near zero and a few are large.
      measure: gain in kurtosis, a measure of sparseness
      rows: { sparser_code.random: "" }
    - words: Overlapping neurons suppress each other
      about: When two neurons both match an edge, the sparse code should favour the better one.
      measure: share of its output that the weaker one keeps
      rows: { suppression.weaker: "" }
one_ear:
  paper: "Beyond the papers: when one ear works"
  title: When one ear works
  short: One ear
  source: These tests are our own, and are not counted above.
  introduction: We ran the thesis's method with one thing changed at a time, to find what it needs.
  claims:
    - words: The dictionary must fit the sounds almost exactly
      about: Each real sound is replaced by the nearest that its atoms can make.
      measure: rise in SNR, in dB
      rows: { one_ear.misfit: "" }
    - words: Each sound must be made of few atoms
      about: Artificial sounds of 3 atoms are compared with sounds of 50.
      measure: rise in SNR, in dB
      rows: { one_ear.sparseness: "" }
many_neurons:
  paper: "Beyond the papers: why so many neurons"
  title: Why so many neurons
  short: Many neurons
  source: This method and these tests are our own, and are not counted above.
  introduction: >
    The thesis asks why the cortex has a thousand times as many neurons as the ear, and then tests 225. Here the code gets
    thousands. Each atom is a whole frame of the training sound, no activity is negative, and an error counts against the sound
    that it lies beside. One ear hears three equally loud sounds, and each frame is coded alone, so only the head's filter tells
    which sound is where. The score is the improvement in the scale-invariant signal-to-distortion ratio (SI-SDR) of the separated
    waveforms, where 0 dB is no better than the mixture. You can hear the result under "Listen".
  claims:
    - words: More neurons separate better
      about: We compare about as many neurons as the thesis had with the most that the training sound gives.
      measure: rise in SI-SDR, in dB
      rows: { many_neurons.grows.music: music, many_neurons.grows.natural: animals, many_neurons.grows.speech: speech }
      yours:
        rows: { "many_neurons.grows.{ensemble}": "{ensemble}" }
    - words: With many neurons, one ear separates recordings that it never heard
      about: A rise could merely lead from worse than the mixture to no worse. So we also ask for a gain over the mixture.
      measure: SI-SDR improvement, in dB
      rows: { many_neurons.separate.music: music, many_neurons.separate.natural: animals, many_neurons.separate.speech: speech }
      yours:
        words: With many neurons, one ear separates sound that it never heard
        rows: { "many_neurons.separate.{ensemble}": "{ensemble}" }
    - words: The L1 term, the thesis's cost on activity, helps to separate
      about: We take it out of our recipe. Few neurons are active even then, since no activity may be negative, and the solver adds only a few at a time.
      measure: SI-SDR lost without it, in dB
      rows: { our_recipe.no_l1: "" }
    - words: Sounds separate side by side, and one above another
      about: The outer ear's filter changes with a sound's height too.
      measure: SI-SDR improvement at the widest angle, in dB
      rows: { many_neurons_angles.azimuth: azimuth, many_neurons_angles.elevation: elevation }
    - words: The code separates kinds of sound that it never heard
      about: The atoms come only from kinds that are not in the mixture.
      measure: SI-SDR improvement, in dB
      rows: { familiarity.other_kinds: "" }
    - words: Two identical sounds come apart
      about: This is the thesis's showpiece. To be rid of the third sound would raise the two copies' scores, so we ask only whether they are told from each other.
      measure: SI-SDR that each copy's estimate gains over the sum of the two estimates, in dB
      rows: { familiarity.identical: "" }
waveforms:
  paper: "Beyond the papers: real waveforms"
  title: Separating real sound
  short: Real sound
  source: These methods and targets are our own, and are not counted above.
  introduction: >
    The papers separate single spectra. Our own method makes sounds that you can hear. The score is the improvement in the
    scale-invariant signal-to-distortion ratio (SI-SDR): 0 dB is no better than the mixture, and each 10 dB leaves a tenth as much
    of the other sounds. FastMNMF2 and AuxIVA are published methods that we compare with.
  claims:
    - words: Three talkers come apart, with one ear or two
      about: There is no echo, the directions are known, and the dictionary is learned from 30 s of each talker.
      measure: SI-SDR improvement, in dB
      rows: { waveform_separation.speech_one_ear: one ear, waveform_separation.speech_two_ears: two ears }
      yours:
        words: Three sounds come apart, with one ear or two
        about: There is no echo, the directions are known, and the dictionary is learned from other moments of each source.
        rows:
          "waveform_separation.{ensemble}_one_ear": "{ensemble}, one ear"
          "waveform_separation.{ensemble}_two_ears": "{ensemble}, two ears"
  figures: [waveforms_rooms, waveforms_stereo]
