# What commit 3d7a763 and its smoke run had.
rules: all angle_sweep angle_sweep_part asymmetry binary_fit binary_refits binary_strfs choices claims coactivity context dictionary edition
  encoding estimation example example_frames expectation experiment_claims explaining_away ferrets_manual field_shapes figure frames
  geometry hromadka hrtf_gains job levels limit_claims limit_conditions limit_summary limits log_max manual manual_figure masking
  masking_claims masking_verdicts measured_strfs mixtures omissions omissions_manual optimal_stimulus patch_refits patches predictions
  predictions_claims provenance recorded refit refit_examples refit_scores refit_strfs report ridge robustness robustness_manual
  robustness_report robustness_table room_example room_summary room_trials rooms_manual separation separation_claims separation_summary
  short_paper short_paper_scores snippets sparseness stereo_manual stereo_summary stereo_trials subadditivity tuning units_page vision
  vision_bases vision_claims vision_longer vision_measures vision_refit waveform_claims waveform_conditions waveform_examples
  waveform_material waveform_measures waveform_refits waveform_summary waveform_trials waveforms
figures: asari_2_01 asari_2_02 asari_2_03 asari_2_04 asari_2_05 asari_2_06 asari_2_07 asari_2_08 asari_2_09 asari_2_10 asari_2_11 asari_2_12
  asari_2_13 asari_2_14 asari_2_15 asari_2_16 asari_2_17 asari_choices asari_subadditivity encoding hromadka_s1 idea limits olshausen_06
  olshausen_07 olshausen_08 olshausen_09 olshausen_10 olshausen_11 olshausen_appendix olshausen_sweep sheikh_01 sheikh_02 sheikh_03
  sheikh_04 sheikh_05 sheikh_06 sheikh_06_units sheikh_level sheikh_ridge short_1 short_2 short_3 short_4 waveforms_conditions
  waveforms_rooms waveforms_scores waveforms_stereo
claims: sparseness_index.music reconstruction_snr.music sparse_beats_dense.music sparse_beats_floor.music sparser_separates_better.music
  combined_dictionary.music any_sparse_basis.music sparseness_index.natural reconstruction_snr.natural sparse_beats_dense.natural
  sparse_beats_floor.natural sparser_separates_better.natural combined_dictionary.natural any_sparse_basis.natural sparseness_index.speech
  reconstruction_snr.speech sparse_beats_dense.speech sparse_beats_floor.speech sparser_separates_better.speech combined_dictionary.speech
  any_sparse_basis.speech two_harps.real two_harps.assumed angle_dependence.example_fails_at_0 angle_dependence.example_improves
  angle_dependence.random_fails_at_0 angle_dependence.random_improves activity_adds.with_hrtf activity_adds.needs_hrtf few_active
  identical_sources_shift positive_activity norms_agree.p_2 norms_agree.p_inf sparse_beats_dense.pseudoinverse one_ear.misfit
  one_ear.misfit_rescaled one_ear.detail one_ear.bandwidth one_ear.sparseness short_paper.excellent.music short_paper.needs_hrtf.music
  short_paper.excellent.natural short_paper.needs_hrtf.natural short_paper.excellent.speech short_paper.needs_hrtf.speech
  short_paper.beats_dense short_paper.two_flutes short_paper.activity_adds optimal_stimulus.own_feature optimal_stimulus.alone
  optimal_stimulus.improves optimal_stimulus.few optimal_stimulus.population single_cell_symmetry.model single_cell_symmetry.model_share
  population_asymmetry.model_few population_asymmetry.model population_asymmetry.model_lead single_cell_symmetry.recorded
  single_cell_symmetry.recorded_share population_asymmetry.recorded population_asymmetry.recorded_lead evoked_rates.spontaneous
  evoked_rates.evoked evoked_rates.difference encoding.mca encoding.bsc encoding.mca_rectified encoding.bsc_rectified
  encoding.mca_against_linear encoding.bsc_against_linear context_dependence.example_band context_dependence.main_band
  context_dependence.differences context_dependence.finite_differences spatial_expectation.peak spatial_expectation.lower
  spatial_expectation.two_fold subadditivity.mixture subadditivity.scaling coding_cost.even coding_cost.random coding_cost.falls
  noise_susceptibility.even noise_susceptibility.random noise_susceptibility.rises coactive_growth.coactive coactive_growth.facets
  population_variability population_variability.dimension population_variability.overcompleteness one_neuron_at_a_time feature_estimation.n3
  feature_estimation.n3_every_run feature_estimation.n3_our_step_2 feature_estimation.n5 feature_estimation.n5_every_run
  feature_estimation.n5_our_step_2 feature_estimation.n10 feature_estimation.n10_every_run feature_estimation.n10_our_step_2
  feature_estimation.n20 feature_estimation.n20_every_run feature_estimation.n20_our_step_2 overcompleteness_estimate
  discriminability.sparse discriminability.dense discriminability.sparse_is_higher matched_populations.mean matched_populations.entropy
  hebbian_learning log_max localised_fields posterior_mass posterior_mass.of_600 several_causes.mca several_causes.bsc inhibitory_subfields
  inhibitory_subfields.bsc localised_strfs flanking_inhibition flanking_inhibition.symmetry inhibitory_subfields.overlap
  inhibitory_subfields.overcompleteness modulation_match tuning_widths.excitatory_frequency tuning_widths.inhibitory_frequency
  tuning_widths.excitatory_time tuning_widths.inhibitory_time slow_rates slow_rates.models gabor_like.fit gabor_like.localised
  gabor_like.oriented gabor_like.bandpass gabor_like.high_frequency robust_to_prior.cauchy_0.1 robust_to_prior.laplace_0.1
  preprocessing.no_whitening preprocessing.no_low_pass gabor_like.printed_start bandwidth_narrows effective_overcompleteness.inputs
  effective_overcompleteness.basis sparser_code.feedforward sparser_code.random sparser_code.pixels sharper_tuning.spots
  sharper_tuning.gratings sharper_tuning.ringing suppression.weaker suppression.silenced ica_equivalence.rule ica_equivalence.basis
  ica_equivalence.drop_out waveform_separation.instruments_one_ear waveform_separation.instruments_two_ears
  waveform_separation.other_instruments_one_ear waveform_separation.other_instruments_two_ears waveform_separation.speech_one_ear
  waveform_separation.speech_two_ears
tables:
  claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control control_measured
    control_verdict rivals departures preset
  corpus/frames/music.parquet: source recording unit split time_s power ensemble
  corpus/frames/natural.parquet: source recording unit split time_s power ensemble
  corpus/frames/speech.parquet: source recording unit split time_s power ensemble
  corpus/hrtf_gains.parquet: azimuth_deg left right frequency_hz
  inputs.parquet: file sha256 package author licence
  limits/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control control_measured
    control_verdict rivals departures
  limits/conditions/music.parquet: ensemble fit factor amount noise snr_db floor_snr_db shuffled_snr_db loudest_snr_db
  limits/conditions/natural.parquet: ensemble fit factor amount noise snr_db floor_snr_db shuffled_snr_db loudest_snr_db
  limits/conditions/speech.parquet: ensemble fit factor amount noise snr_db floor_snr_db shuffled_snr_db loudest_snr_db
  limits/curves.parquet: ensemble factor amount snr_db low_db high_db floor_snr_db
  limits/measures.parquet: replicate measure system value low high rough missing condition smaller
  masking/artificial.parquet: fields field strf overlap inhibition lasting lasting_mass independent independent_mass near near_mass model
    dictionary
  masking/artificial_claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  masking/by_count.parquet: fields overlap inhibition lasting lasting_mass independent independent_mass near near_mass model dictionary
  masking/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures preset
  masking/energies/bsc.parquet: model iteration free_energy
  masking/energies/mca.parquet: model iteration free_energy
  masking/energies/nonnegative_bsc.parquet: model iteration free_energy
  masking/energies/printed_bsc.parquet: model iteration free_energy
  masking/energies/printed_mca.parquet: model iteration free_energy
  masking/fields/bsc.parquet: model rank use field strf control_strf
  masking/fields/mca.parquet: model rank use field strf control_strf
  masking/fields/nonnegative_bsc.parquet: model rank use field strf control_strf
  masking/fields/printed_bsc.parquet: model rank use field strf control_strf
  masking/fields/printed_mca.parquet: model rank use field strf control_strf
  masking/fits/bsc.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle smallest_eigenvalue
    largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked asymmetry
    inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets
  masking/fits/mca.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle smallest_eigenvalue
    largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked asymmetry
    inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets
  masking/fits/nonnegative_bsc.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle
    smallest_eigenvalue largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked
    asymmetry inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets
  masking/fits/printed_bsc.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle
    smallest_eigenvalue largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked
    asymmetry inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets
  masking/fits/printed_mca.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle
    smallest_eigenvalue largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked
    asymmetry inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets
  masking/grid.parquet: centres_hz duration_ms
  masking/learned/bsc.parquet: model snippets fields components candidates max_active iterations sigma pi scale
  masking/learned/mca.parquet: model snippets fields components candidates max_active iterations sigma pi scale
  masking/learned/nonnegative_bsc.parquet: model snippets fields components candidates max_active iterations sigma pi scale
  masking/learned/printed_bsc.parquet: model snippets fields components candidates max_active iterations sigma pi scale
  masking/learned/printed_mca.parquet: model snippets fields components candidates max_active iterations sigma pi scale
  masking/levels.parquet: level_db fields localised mass_241 mass_600 maximum_wins
  masking/log_max/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  masking/log_max/example.parquet: first second mixture first_source first_recording second_source second_recording max max_error_db sum
    sum_error_db first_wave second_wave mixture_wave centres_hz rate_hz
  masking/log_max/measures.parquet: replicate measure system value low high rough missing condition smaller
  masking/log_max/mixtures.parquet: first_recording second_recording max_error_db sum_error_db
  masking/log_max/pairs.parquet: first second mixture channels
  masking/measures/artificial.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/bsc.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/mca.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/nonnegative_bsc.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/printed_bsc.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/printed_mca.parquet: replicate measure system value low high rough missing condition smaller
  masking/measures/ridge.parquet: replicate measure system value low high rough missing condition smaller
  masking/refits/fields.parquet: model rank use field strf control_strf fit
  masking/refits/fit.parquet: model snippets fields sigma pi causes ridge reliability reliability_at_geometric_middle smallest_eigenvalue
    largest_eigenvalue inhibition_at_arithmetic_middle localised localised_snippets localised_strfs inhibited flanked asymmetry
    inhibited_at_geometric_middle localised_strfs_independent inhibited_independent flanked_independent asymmetry_independent
    localised_strfs_snippets inhibited_snippets flanked_snippets asymmetry_snippets localised_strfs_onsets inhibited_onsets flanked_onsets
    asymmetry_onsets localised_strfs_coins inhibited_coins flanked_coins asymmetry_coins mass_241 mass_600 mass_241_snippets
    mass_600_snippets fit
  masking/refits/learned/bsc.parquet: fit model snippets fields components candidates max_active iterations sigma pi scale
  masking/refits/learned/mca.parquet: fit model snippets fields components candidates max_active iterations sigma pi scale
  masking/refits/learned/nonnegative_bsc.parquet: fit model snippets fields components candidates max_active iterations sigma pi scale
  masking/refits/measures.parquet: replicate measure system value low high rough missing condition smaller
  masking/ridge.parquet: model position ridge fullest_12_hz fullest_8_hz localised_strfs inhibited flanked asymmetry
  masking/shape_claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  masking/shapes.parquet: model rank use leading cumulative_mass frequency_extent time_extent localised inhibition
  masking/snippets.parquet: source snippet norm half
  masking/sources.parquet: source seconds bandwidth_hz empty_channels snippets
  masking/tuning/cells.parquet: source cell r frequency_hz rate_hz scale_cpo direction excitatory_frequency excitatory_time
    inhibitory_frequency inhibitory_time
  masking/tuning/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  masking/tuning/coarse.parquet: source scale_cpo rate_hz cells
  masking/tuning/distances.parquet: model value low high
  masking/tuning/examples.parquet: source place kind cell strf centres_hz duration_ms
  masking/tuning/histograms.parquet: source scale_cpo rate_hz cells
  masking/tuning/measured.parquet: unit r strf
  masking/tuning/measures.parquet: replicate measure system value low high rough missing condition smaller
  masking/tuning/widths.parquet: source width edges share value low high
  masking/two_units.parquet: field strf added feedforward posterior linear
  omissions.parquet: paper detail evidence claim with_detail as_printed why printed statement published rule verdict support
  predictions/asymmetry/cells.parquet: cell total_bits encoded_bits decoded_bits dictionary
  predictions/asymmetry/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/asymmetry/curve.parquet: cells encoding decoding encoding_sd decoding_sd
  predictions/asymmetry/information.parquet: measure mean_bits sd_bits
  predictions/asymmetry/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/asymmetry/subsets.parquet: cells decoding encoding_all encoding_recorded dictionary encoding
  predictions/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures preset
  predictions/coactivity/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/coactivity/growth.parquet: dimension coactive coactive_sd facets facets_sd unseen
  predictions/coactivity/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/coactivity/variability.parquet: dimension fold rank value low high
  predictions/context/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/context/fields.parquet: neuron feature clarinet clarinet_band_hz flute flute_band_hz difference shape_difference active
    example
  predictions/context/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/context/slopes.parquet: context measured strf
  predictions/encoding/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/encoding/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/encoding/psths.parquet: unit stimulus model bin_s rate_hz
  predictions/encoding/rasters.parquet: unit stimulus trials counts
  predictions/encoding/scores.parquet: unit model r cc_norm
  predictions/encoding/strfs.parquet: unit centres_hz strf
  predictions/estimation/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/estimation/history.parquet: iteration squares kl total example
  predictions/estimation/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/estimation/runs.parquet: dimension features stimuli problem restart rule driving cost cost_of_silence initial_correlation
    correlation truth estimate chosen
  predictions/estimation/sphere.parquet: kind feature target azimuth_deg elevation_deg actual estimated example
  predictions/expectation/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/expectation/curve.parquet: expected_deg value low high
  predictions/expectation/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/expectation/rates.parquet: neuron expected_deg rate
  predictions/geometry/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/geometry/example.parquet: feature stimulus sparse dense
  predictions/geometry/means.parquet: measure spacing features law value low high
  predictions/geometry/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/geometry/runs.parquet: features spacing cost susceptibility dense_cost dense_susceptibility eq_2_17 eq_2_18
  predictions/geometry/tuning.parquet: path_position activities angle_deg cost eq_2_16
  predictions/hromadka/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/hromadka/learning.parquet: population presentations value low high
  predictions/hromadka/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/hromadka/patterns.parquet: population pattern rate_hz counts
  predictions/hromadka/trials.parquet: population pair q accuracy
  predictions/optimal_stimulus/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind
    control control_measured control_verdict rivals departures
  predictions/optimal_stimulus/curve.parquet: neurons cosine value low high
  predictions/optimal_stimulus/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/optimal_stimulus/trials.parquet: neurons target rate cosine
  predictions/patches/dictionary.parquet: source peak_hz power frames hop_ms
  predictions/patches/gains.parquet: azimuth_deg left right frequency_hz
  predictions/patches/held_out.parquet: source power
  predictions/patches/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/patches/refits.parquet: fit smaller alone together apart rebuilt few few_apart orthogonal gain gain_apart example_kept
    example_kept_shuffled example_lead kept kept_shuffled as_large as_large_dense as_large_random_atoms peak misled decile halved
    peak_level_only misled_level_only decile_level_only halved_level_only
  predictions/patches/stimuli.parquet: source power
  predictions/recorded/cells.parquet: unit total_bits encoded_bits decoded_bits perfect_bits r encoding ceiling
  predictions/recorded/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/recorded/curve.parquet: cells encoding decoding encoding_sd decoding_sd
  predictions/recorded/information.parquet: measure mean_bits sd_bits
  predictions/recorded/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/recorded/rates.parquet: unit spontaneous_hz evoked_hz
  predictions/recorded/subsets.parquet: cells encoding decoding
  predictions/short_paper/activity.parquet: panel rate
  predictions/short_paper/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  predictions/short_paper/example.parquet: source azimuth_deg snr_db original filtered output
  predictions/short_paper/means.parquet: ensemble listener value low high
  predictions/short_paper/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/short_paper/music.parquet: ensemble fit smaller neurons sparse no_hrtf dense floor loudest fitted flutes_fitted flutes
    flutes_no_hrtf adds adds_level_only
  predictions/short_paper/natural.parquet: ensemble fit smaller neurons sparse no_hrtf dense floor loudest fitted
  predictions/short_paper/speech.parquet: ensemble fit smaller neurons sparse no_hrtf dense floor loudest fitted
  predictions/subadditivity/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind
    control control_measured control_verdict rivals departures
  predictions/subadditivity/measures.parquet: replicate measure system value low high rough missing condition smaller
  predictions/subadditivity/trials.parquet: ensemble mixture frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 parts together gain scaled
  separation/activity.parquet: panel rate
  separation/additivity.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 fit cosine_with_hrtf
    cosine_level_only cosine_two_ears cosine_without_hrtf
  separation/angle_sweep.parquet: fit separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db floor_snr_db shuffled_snr_db
    loudest_snr_db infeasible_frames
  separation/angle_sweep_parts/0.parquet: material fit separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    shuffled_snr_db loudest_snr_db infeasible_frames
  separation/angle_sweep_random.parquet: fit separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    shuffled_snr_db loudest_snr_db infeasible_frames
  separation/by_angle.parquet: material prior separation_deg snr_db low_db high_db floor_snr_db
  separation/by_choice.parquet: ensemble choice noise snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db shuffled_snr_db
    loudest_snr_db median_alone_sparseness_index median_alone_snr_db mixtures infeasible_frames
  separation/by_method.parquet: ensemble method noise chosen snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db shuffled_snr_db
    loudest_snr_db summed_sparseness mixtures infeasible_frames
  separation/by_sparseness.parquet: panel prior octile snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db shuffled_snr_db
    loudest_snr_db summed_sparseness mixtures infeasible_frames
  separation/by_sparsest.parquet: ensemble method snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db shuffled_snr_db
    loudest_snr_db summed_sparseness mixtures infeasible_frames
  separation/choices/measures/music.parquet: replicate measure system value low high rough missing condition smaller
  separation/choices/measures/natural.parquet: replicate measure system value low high rough missing condition smaller
  separation/choices/measures/speech.parquet: replicate measure system value low high rough missing condition smaller
  separation/choices/music.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/choices/natural.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/choices/speech.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  separation/dictionaries/music.parquet: ensemble source atom peak_band power
  separation/dictionaries/natural.parquet: ensemble source atom peak_band power
  separation/dictionaries/speech.parquet: ensemble source atom peak_band power
  separation/example.parquet: source azimuth_deg time_s snr_db two_ears_snr_db two_ears original filtered mixture output
  separation/example_assumed.parquet: source azimuth_deg time_s snr_db two_ears_snr_db two_ears original filtered mixture output
  separation/example_frames.parquet: source recording unit split time_s frame power fit
  separation/example_scores.parquet: fit real real_shuffled fitted fitted_shuffled assumed assumed_shuffled active shift shift_level_only
    shift_assumed positive positive_dense positive_assumed
  separation/measures/examples.parquet: replicate measure system value low high rough missing condition smaller
  separation/measures/music.parquet: replicate measure system value low high rough missing condition smaller
  separation/measures/natural.parquet: replicate measure system value low high rough missing condition smaller
  separation/measures/speech.parquet: replicate measure system value low high rough missing condition smaller
  separation/mixtures/music.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/mixtures/natural.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/mixtures/speech.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise snr_db mean_of_snr_db
    sensor_snr_db floor_snr_db feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/refits/dictionaries/music.parquet: ensemble source atom peak_band power fit learner configured
  separation/refits/dictionaries/natural.parquet: ensemble source atom peak_band power fit learner configured
  separation/refits/dictionaries/speech.parquet: ensemble source atom peak_band power fit learner configured
  separation/refits/example_frames.parquet: source recording unit split time_s frame power fit
  separation/refits/examples.parquet: fit active shift positive shift_level_only shift_assumed positive_dense positive_assumed real
    real_shuffled fitted fitted_shuffled assumed assumed_shuffled cosine_with_hrtf cosine_without_hrtf cosine_level_only example_snr_db
    example_snr_db_apart example_snr_db_floor example_slope example_slope_shuffled example_slope_loudest random_snr_db random_snr_db_apart
    random_snr_db_floor random_slope random_slope_shuffled random_slope_loudest example_at_0 example_at_90 random_at_0 random_at_90
  separation/refits/frames/music.parquet: source recording unit split time_s power ensemble fit
  separation/refits/frames/natural.parquet: source recording unit split time_s power ensemble fit
  separation/refits/frames/speech.parquet: source recording unit split time_s power ensemble fit
  separation/refits/music.parquet: fit infeasible noise share_sparsest trend trend_shuffled sparseness_index reconstruction_snr
    sparseness_index_bands reconstruction_snr_bands sparseness_index_frames reconstruction_snr_frames sparse pseudoinverse dense floor
    shuffled loudest sparsest_sparse sparsest_pseudoinverse sparsest_dense sparsest_combined sparsest_p_1 sparsest_p_2 sparsest_p_inf
    sparsest_nmf sparsest_sparsenet sparsest_fitted sparsest_floor sparsest_shuffled sparsest_loudest ensemble
  separation/refits/natural.parquet: fit infeasible noise share_sparsest trend trend_shuffled sparseness_index reconstruction_snr
    sparseness_index_bands reconstruction_snr_bands sparseness_index_frames reconstruction_snr_frames sparse pseudoinverse dense floor
    shuffled loudest sparsest_sparse sparsest_pseudoinverse sparsest_dense sparsest_combined sparsest_p_1 sparsest_p_2 sparsest_p_inf
    sparsest_nmf sparsest_sparsenet sparsest_fitted sparsest_floor sparsest_shuffled sparsest_loudest ensemble
  separation/refits/speech.parquet: fit infeasible noise share_sparsest trend trend_shuffled sparseness_index reconstruction_snr
    sparseness_index_bands reconstruction_snr_bands sparseness_index_frames reconstruction_snr_frames sparse pseudoinverse dense floor
    shuffled loudest sparsest_sparse sparsest_pseudoinverse sparsest_dense sparsest_combined sparsest_p_1 sparsest_p_2 sparsest_p_inf
    sparsest_nmf sparsest_sparsenet sparsest_fitted sparsest_floor sparsest_shuffled sparsest_loudest ensemble
  separation/sparseness/music.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible
  separation/sparseness/natural.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible
  separation/sparseness/speech.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible
  separation/sparsest/music.parquet: frame_1 frame_2 frame_3 ensemble centre_deg noise snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/sparsest/natural.parquet: frame_1 frame_2 frame_3 ensemble centre_deg noise snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/sparsest/speech.parquet: frame_1 frame_2 frame_3 ensemble centre_deg noise snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    feasible shuffled_snr_db loudest_snr_db chosen fit method summed_sparseness
  separation/unlearned/music.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible atoms
  separation/unlearned/natural.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible atoms
  separation/unlearned/speech.parquet: source recording unit time_s ensemble fit sparseness_index snr_db feasible atoms
  versions.parquet: name version
  vision/activity.parquet: code example level density value low high
  vision/bases.parquet: prior sparseness sigma inference_tol program_stop unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px anisotropy dc_share mean_cycles_per_px main
  vision/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control control_measured
    control_verdict rivals departures
  vision/controls.parquet: prior sparseness sigma inference_tol program_stop unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px anisotropy dc_share mean_cycles_per_px main control
  vision/fields.parquet: unit spots_feedforward spots_feedforward_extent spots_sparse spots_sparse_extent spots_ratio gratings_feedforward
    gratings_feedforward_extent gratings_sparse gratings_sparse_extent gratings_ratio profile_feedforward profile_sparse profile_spots
    ringing_ratio
  vision/fits.parquet: fit localised oriented bandpass high_frequency gabor_like fit_gaussian localised_gaussian oriented_gaussian
    bandpass_gaussian high_frequency_gaussian gabor_like_gaussian collapsed_gaussian gabor_like_no_low_pass collapsed_no_low_pass
    gabor_like_no_whitening collapsed_no_whitening gabor_like_printed_start collapsed_printed_start gabor_like_cauchy_0.1
    collapsed_cauchy_0.1 gabor_like_laplace_0.1 collapsed_laplace_0.1 gabor_like_round localised_wider narrowing narrowing_self_similar
    knee_inputs knee_basis kurtosis_sparse kurtosis_feedforward kurtosis_random kurtosis_pixels spots gratings ringing kept silenced
    knee_inputs_gaussian knee_basis_gaussian kurtosis_apart error_apart kurtosis_linear error_linear kurtosis_gaussian error_gaussian
    kurtosis_apart_doubled error_apart_doubled error_sparse spots_random gratings_random ringing_random kept_random silenced_random
    spots_apart gratings_apart ringing_apart kept_apart silenced_apart spots_linear gratings_linear ringing_linear kept_linear
    silenced_linear knee_inputs_no_low_pass knee_basis_no_low_pass dropped dropped_no_low_pass
  vision/held_out.parquet: file group patch no_low_pass
  vision/ica.parquet: mixture rule gradient error sparse_infomax sparse_planted infomax_planted random_planted
  vision/longer.parquet: prior sparseness sigma inference_tol program_stop unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px anisotropy dc_share mean_cycles_per_px main
  vision/measures.parquet: replicate measure system value low high rough missing condition smaller
  vision/others.parquet: prior sparseness sigma inference_tol program_stop unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px anisotropy dc_share mean_cycles_per_px control
  vision/pairs.parquet: edge winner neighbour feedforward_winner feedforward_neighbour feedforward_ratio sparse_winner sparse_neighbour
    sparse_ratio example
  vision/preprocessing.parquet: name values
  vision/refits/1.parquet: fit localised oriented bandpass high_frequency gabor_like fit_gaussian localised_gaussian oriented_gaussian
    bandpass_gaussian high_frequency_gaussian gabor_like_gaussian collapsed_gaussian gabor_like_no_low_pass collapsed_no_low_pass
    gabor_like_no_whitening collapsed_no_whitening gabor_like_printed_start collapsed_printed_start gabor_like_cauchy_0.1
    collapsed_cauchy_0.1 gabor_like_laplace_0.1 collapsed_laplace_0.1 gabor_like_round localised_wider narrowing narrowing_self_similar
    knee_inputs knee_basis kurtosis_sparse kurtosis_feedforward kurtosis_random kurtosis_pixels spots gratings ringing kept silenced
    knee_inputs_gaussian knee_basis_gaussian kurtosis_apart error_apart kurtosis_linear error_linear kurtosis_gaussian error_gaussian
    kurtosis_apart_doubled error_apart_doubled error_sparse spots_random gratings_random ringing_random kept_random silenced_random
    spots_apart gratings_apart ringing_apart kept_apart silenced_apart spots_linear gratings_linear ringing_linear kept_linear
    silenced_linear knee_inputs_no_low_pass knee_basis_no_low_pass dropped dropped_no_low_pass
  vision/refits/measures/1.parquet: replicate measure system value low high rough missing condition smaller
  vision/spectra.parquet: of rank share dimensions
  vision/sweep.parquet: prior sparseness value low high
  vision/tiling.parquet: unit cycles_per_px orientation_deg bandwidth_octaves good
  waveforms/claims.parquet: id paper statement published measured low high rule verdict support note figure table kind control
    control_measured control_verdict rivals departures
  waveforms/dictionaries.parquet: source atom magnitude thesis_power material
  waveforms/measures.parquet: replicate measure system value low high rough missing condition smaller
  waveforms/other_dictionaries.parquet: source atom magnitude thesis_power material fit
  waveforms/other_pieces.parquet: source recording start_s rate_hz samples material fit
  waveforms/parts/0.parquet: material condition amount mixture fit ears method place source si_sdr_db improvement_db
  waveforms/parts/varied_0.parquet: material condition amount mixture fit ears method place source si_sdr_db improvement_db
  waveforms/pieces.parquet: source recording start_s rate_hz samples material
  waveforms/rooms/directions.parquet: room rt60_s talkers mixture found error_deg
  waveforms/rooms/parts/directions_0.parquet: room rt60_s talkers mixture found error_deg
  waveforms/rooms/parts/scores_0.parquet: room rt60_s talkers mixture ears method improvement_db
  waveforms/rooms/scores.parquet: room rt60_s talkers mixture ears method improvement_db
  waveforms/rooms/sounds.parquet: material ears role source rate_hz samples
  waveforms/rooms/summary.parquet: room rt60_s talkers ears method mixtures improvement_db low_db high_db
  waveforms/scores.parquet: material condition amount mixture fit ears method place source si_sdr_db improvement_db
  waveforms/sounds.parquet: material ears role source rate_hz samples
  waveforms/stereo/parts/scores_0.parquet: scene mixture method talkers found improvement_db
  waveforms/stereo/parts/sounds_0.parquet: material ears role source rate_hz samples
  waveforms/stereo/scores.parquet: scene mixture method talkers found improvement_db
  waveforms/stereo/sounds.parquet: material ears role source rate_hz samples
  waveforms/stereo/summary.parquet: scene method mixtures counted improvement_db low_db high_db
  waveforms/summary.parquet: material condition amount ears method mixtures improvement_db low_db high_db
arguments:
  BinarySparseCoding: n_components n_candidates max_active max_iter random_state | temperature escapes checkpoint progress threads
    nonnegative start_causes
  MaximalCauses: n_components n_candidates max_active max_iter random_state | temperature escapes checkpoint progress threads m_step
  SparseNet: n_components max_iter random_state | prior sparseness batch_size learning_rate gain_rate inference_iter inference_tol
    gain_spread revive safeguards scaled_start program_stop
  basis_pursuit: signals dictionary noise | p nonnegative threads solver
  check: folder | units table column baseline_s onset onset_clock units_table skip
  closest_codes: signals dictionary noise | p nonnegative threads solver
  dense_codes: signals dictionary noise | p
  learn: sources output | rate_hz seed progress
  locate: mixture | sources rate_hz dictionary hrtf hrtf_repair ears layout spacing_m plot threads
  mix: sources azimuths output | rate_hz hrtf hrtf_repair ears keep_sources progress
  separate: mixture azimuths output | sources rate_hz dictionary hrtf hrtf_repair ears layout spacing_m method model iterations plot threads
    progress
  nmf: frames rank | iterations restarts cost seed threads
flags:
  learn: --output -o --seed
  mix: --azimuths --output -o --hrtf --hrtf-repair --ears --keep-sources
  locate: --sources --hrtf --hrtf-repair --dictionary --ears --layout --spacing --plot
  separate: --output -o --azimuths --sources --dictionary --hrtf --hrtf-repair --ears --layout --spacing --method --model --iterations
    --plot
  check: --units --table --column --onset --onset-clock --units-table --skip --baseline
