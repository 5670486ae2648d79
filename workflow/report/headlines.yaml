# Each paper's main claims in plain words, and the rows that test them, each with a word to tell it from the others.
# The figure is the first row's, unless one is named.
Asari's thesis:
  - words: One ear separates three sparse sounds well
    rows: { sparse_beats_floor.music: music, sparse_beats_floor.natural: animals, sparse_beats_floor.speech: speech }
  - words: It separates even two identical harps well
    rows: { two_harps.real: "" }
  - words: Neurons decode linearly, and do not encode linearly
    rows: { population_asymmetry.model_lead: "" }
Asari, Pearlmutter and Zador:
  - words: Music, animals and speech all separate excellently
    rows: { short_paper.excellent.music: music, short_paper.excellent.natural: animals, short_paper.excellent.speech: speech }
  - words: Two identical flutes come apart
    rows: { short_paper.two_flutes: "" }
Sheikh et al.:
  - words: A mixture looks like the maximum of its sounds, not their sum
    rows: { log_max: "" }
  - words: The learned fields are local in time and frequency
    rows: { localised_fields: "" }
  - words: Competition gives them inhibitory subfields
    rows: { inhibitory_subfields: "" }
Olshausen and Field:
  - words: A sparse code of photographs learns local, oriented filters
    rows: { gabor_like.localised: local, gabor_like.oriented: oriented }
    figure: olshausen_07
  - words: Its code is sparser than a random basis's
    rows: { sparser_code.random: "" }
  - words: Overlapping units suppress each other
    rows: { suppression.weaker: "" }
Hromádka et al.:
  - words: Sparse firing makes sounds easier to tell apart, with a discriminability Q of 5.0 against 1.9
    rows: { discriminability.sparse: sparse, discriminability.dense: dense }
