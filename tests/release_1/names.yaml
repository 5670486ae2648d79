# What the smoke run of commit 08a03fb had.
rules: all angle_sweep angle_sweep_part asymmetry binary_fit choices claims coactivity context dictionary estimation
  example example_frames expectation field_shapes figure frames geometry hromadka hrtf_gains log_max manual manual_figure
  masking masking_claims measured_strfs mixtures optimal_stimulus patches predictions predictions_claims provenance
  recorded report separation separation_claims separation_summary snippets sparseness subadditivity tuning vision
  vision_bases vision_measures waveform_examples waveform_material waveform_summary waveform_trials waveforms
figures: asari_2_01 asari_2_02 asari_2_03 asari_2_04 asari_2_05 asari_2_06 asari_2_07 asari_2_08 asari_2_09 asari_2_10
  asari_2_11 asari_2_12 asari_2_13 asari_2_14 asari_2_15 asari_2_16 asari_2_17 asari_choices asari_subadditivity
  hromadka_s1 olshausen_06 olshausen_07 olshausen_08 olshausen_09 olshausen_10 olshausen_11 olshausen_appendix olshausen_sweep
  sheikh_01 sheikh_02 sheikh_03 sheikh_04 sheikh_05 sheikh_06 waveforms_conditions waveforms_scores
claims: sparseness_index.music sparseness_index.natural sparseness_index.speech reconstruction_snr.music reconstruction_snr.natural
  reconstruction_snr.speech sparse_beats_dense.music sparse_beats_floor.music sparser_separates_better.music combined_dictionary.music
  sparse_beats_dense.natural sparse_beats_floor.natural sparser_separates_better.natural combined_dictionary.natural
  sparse_beats_dense.speech sparse_beats_floor.speech sparser_separates_better.speech combined_dictionary.speech
  norms_agree.p_2 norms_agree.p_inf any_sparse_basis.music any_sparse_basis.natural any_sparse_basis.speech angle_dependence.example_fails_at_0
  angle_dependence.example_improves angle_dependence.random_fails_at_0 angle_dependence.random_improves activity_adds.with_hrtf
  activity_adds.needs_hrtf optimal_stimulus.alone optimal_stimulus.improves optimal_stimulus.population single_cell_symmetry.model
  single_cell_symmetry.model_share population_asymmetry.model population_asymmetry.model_lead single_cell_symmetry.recorded
  single_cell_symmetry.recorded_share population_asymmetry.recorded population_asymmetry.recorded_lead evoked_rates.spontaneous
  evoked_rates.evoked evoked_rates.difference context_dependence.main_band context_dependence.differences context_dependence.finite_differences
  spatial_expectation.peak spatial_expectation.lower spatial_expectation.two_fold subadditivity.mixture subadditivity.scaling
  coding_cost.even coding_cost.random noise_susceptibility.even noise_susceptibility.random coactive_growth.coactive
  coactive_growth.facets population_variability feature_estimation.n3 feature_estimation.n3_our_step_2 feature_estimation.n5
  feature_estimation.n5_our_step_2 feature_estimation.n10 feature_estimation.n10_our_step_2 feature_estimation.n20
  feature_estimation.n20_our_step_2 discriminability.sparse discriminability.dense discriminability.sparse_is_higher
  hebbian_learning log_max localised_fields inhibitory_subfields inhibitory_subfields.overlap inhibitory_subfields.bsc
  posterior_mass posterior_mass.of_600 modulation_match tuning_widths.excitatory_frequency tuning_widths.inhibitory_frequency
  tuning_widths.excitatory_time tuning_widths.inhibitory_time gabor_like.fit gabor_like.localised gabor_like.oriented
  gabor_like.bandpass gabor_like.high_frequency robust_to_prior.cauchy_0.1 robust_to_prior.laplace_0.1 effective_overcompleteness.inputs
  effective_overcompleteness.basis sparser_code.feedforward sparser_code.random sparser_code.pixels sharper_tuning.spots
  sharper_tuning.gratings suppression.weaker suppression.silenced ica_equivalence.rule ica_equivalence.basis waveform_separation.instruments_one_ear
  waveform_separation.instruments_two_ears waveform_separation.other_instruments_one_ear waveform_separation.other_instruments_two_ears
  waveform_separation.speech_one_ear waveform_separation.speech_two_ears
tables:
  claims.parquet: id paper statement published measured low high rule verdict note figure table preset
  corpus/frames/music.parquet: source recording unit split time_s power ensemble
  corpus/frames/natural.parquet: source recording unit split time_s power ensemble
  corpus/frames/speech.parquet: source recording unit split time_s power ensemble
  corpus/hrtf_gains.parquet: azimuth_deg left right frequency_hz
  inputs.parquet: file sha256 package author licence
  masking/artificial.parquet: model dictionary field strf overlap inhibition
  masking/claims.parquet: id paper statement published measured low high rule verdict note figure table
  masking/energies/bsc.parquet: model iteration free_energy
  masking/energies/mca.parquet: model iteration free_energy
  masking/energies/nonnegative_bsc.parquet: model iteration free_energy
  masking/fields/bsc.parquet: model rank use field strf
  masking/fields/mca.parquet: model rank use field strf
  masking/fields/nonnegative_bsc.parquet: model rank use field strf
  masking/fits/bsc.parquet: model snippets fields sigma pi ridge reliability reliability_at_geometric_middle smallest_eigenvalue
    largest_eigenvalue inhibition_at_arithmetic_middle
  masking/fits/mca.parquet: model snippets fields sigma pi ridge reliability reliability_at_geometric_middle smallest_eigenvalue
    largest_eigenvalue inhibition_at_arithmetic_middle
  masking/fits/nonnegative_bsc.parquet: model snippets fields sigma pi ridge reliability reliability_at_geometric_middle
    smallest_eigenvalue largest_eigenvalue inhibition_at_arithmetic_middle
  masking/grid.parquet: centres_hz duration_ms
  masking/levels.parquet: level_db fields localised mass_241 mass_600
  masking/log_max/claims.parquet: id paper statement published measured low high rule verdict note figure table
  masking/log_max/example.parquet: first second mixture first_source first_recording second_source second_recording
    max max_error_db sum sum_error_db first_wave second_wave mixture_wave centres_hz rate_hz
  masking/log_max/mixtures.parquet: first_recording second_recording max_error_db sum_error_db
  masking/shape_claims.parquet: id paper statement published measured low high rule verdict note figure table
  masking/shapes.parquet: model rank use leading cumulative_mass frequency_extent time_extent localised inhibition
  masking/snippets.parquet: source snippet norm
  masking/sources.parquet: source seconds bandwidth_hz empty_channels snippets
  masking/tuning/cells.parquet: source cell r frequency_hz rate_hz scale_cpo direction excitatory_frequency excitatory_time
    inhibitory_frequency inhibitory_time
  masking/tuning/claims.parquet: id paper statement published measured low high rule verdict note figure table
  masking/tuning/distances.parquet: model value low high
  masking/tuning/examples.parquet: source place kind cell strf centres_hz duration_ms
  masking/tuning/histograms.parquet: source scale_cpo rate_hz cells
  masking/tuning/measured.parquet: unit r strf
  masking/tuning/widths.parquet: source width edges share value low high
  predictions/asymmetry/cells.parquet: dictionary cell total_bits encoded_bits decoded_bits
  predictions/asymmetry/claims.parquet: id paper statement published measured low high rule verdict note figure
    table
  predictions/asymmetry/curve.parquet: cells encoding decoding encoding_sd decoding_sd
  predictions/asymmetry/information.parquet: measure mean_bits sd_bits
  predictions/asymmetry/subsets.parquet: dictionary cells encoding decoding
  predictions/claims.parquet: id paper statement published measured low high rule verdict note figure table preset
  predictions/coactivity/claims.parquet: id paper statement published measured low high rule verdict note figure
    table
  predictions/coactivity/growth.parquet: dimension coactive coactive_sd facets facets_sd unseen
  predictions/coactivity/variability.parquet: dimension fold rank value low high
  predictions/context/claims.parquet: id paper statement published measured low high rule verdict note figure table
  predictions/context/fields.parquet: neuron feature clarinet clarinet_band_hz flute flute_band_hz difference active
  predictions/context/slopes.parquet: context measured strf
  predictions/estimation/claims.parquet: id paper statement published measured low high rule verdict note figure
    table
  predictions/estimation/history.parquet: iteration squares kl total example
  predictions/estimation/runs.parquet: dimension features stimuli problem restart rule driving cost initial_correlation
    correlation truth estimate chosen
  predictions/estimation/sphere.parquet: kind feature target azimuth_deg elevation_deg actual estimated example
  predictions/expectation/claims.parquet: id paper statement published measured low high rule verdict note figure
    table
  predictions/expectation/curve.parquet: expected_deg value low high
  predictions/expectation/rates.parquet: neuron expected_deg rate
  predictions/geometry/claims.parquet: id paper statement published measured low high rule verdict note figure table
  predictions/geometry/example.parquet: feature stimulus sparse dense
  predictions/geometry/means.parquet: measure spacing features law value low high
  predictions/geometry/runs.parquet: features spacing cost susceptibility eq_2_17 eq_2_18
  predictions/geometry/tuning.parquet: path_position activities angle_deg cost eq_2_16
  predictions/hromadka/claims.parquet: id paper statement published measured low high rule verdict note figure table
  predictions/hromadka/learning.parquet: population presentations value low high
  predictions/hromadka/patterns.parquet: population pattern rate_hz counts
  predictions/hromadka/trials.parquet: population pair q accuracy
  predictions/optimal_stimulus/claims.parquet: id paper statement published measured low high rule verdict note
    figure table
  predictions/optimal_stimulus/curve.parquet: neurons cosine value low high
  predictions/optimal_stimulus/trials.parquet: neurons target rate cosine
  predictions/patches/dictionary.parquet: source peak_hz power frames hop_ms
  predictions/patches/gains.parquet: azimuth_deg left right frequency_hz
  predictions/patches/stimuli.parquet: source power
  predictions/recorded/cells.parquet: unit total_bits encoded_bits decoded_bits perfect_bits r encoding ceiling
  predictions/recorded/claims.parquet: id paper statement published measured low high rule verdict note figure table
  predictions/recorded/curve.parquet: cells encoding decoding encoding_sd decoding_sd
  predictions/recorded/information.parquet: measure mean_bits sd_bits
  predictions/recorded/rates.parquet: unit spontaneous_hz evoked_hz
  predictions/recorded/subsets.parquet: cells encoding decoding
  predictions/subadditivity/claims.parquet: id paper statement published measured low high rule verdict note figure
    table
  predictions/subadditivity/trials.parquet: ensemble mixture frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 parts
    together gain scaled
  separation/activity.parquet: panel rate
  separation/additivity.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 cosine_two_ears
    cosine_with_hrtf cosine_without_hrtf
  separation/angle_sweep.parquet: separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    infeasible_frames
  separation/angle_sweep_parts/0.parquet: material separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db
    floor_snr_db infeasible_frames
  separation/angle_sweep_random.parquet: separation_deg prior centre_deg snr_db mean_of_snr_db sensor_snr_db floor_snr_db
    infeasible_frames
  separation/by_angle.parquet: material prior separation_deg snr_db low_db high_db floor_snr_db
  separation/by_choice.parquet: ensemble choice noise snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db
    median_alone_sparseness_index median_alone_snr_db mixtures infeasible_frames
  separation/by_method.parquet: ensemble method noise chosen snr_db low_db high_db mean_of_snr_db sensor_snr_db
    floor_snr_db summed_sparseness mixtures infeasible_frames
  separation/by_sparseness.parquet: panel prior octile snr_db low_db high_db mean_of_snr_db sensor_snr_db floor_snr_db
    summed_sparseness mixtures infeasible_frames
  separation/choices/music.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise
    snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/choices/natural.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise
    snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/choices/speech.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise
    snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen choice learner median_alone_sparseness_index
    median_alone_snr_db
  separation/claims.parquet: id paper statement published measured low high rule verdict note figure table
  separation/dictionaries/music.parquet: ensemble source atom peak_band power
  separation/dictionaries/natural.parquet: ensemble source atom peak_band power
  separation/dictionaries/speech.parquet: ensemble source atom peak_band power
  separation/example.parquet: source azimuth_deg time_s snr_db two_ears_snr_db two_ears original filtered mixture
    output
  separation/example_frames.parquet: source recording unit split time_s frame power
  separation/mixtures/music.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise
    snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen method summed_sparseness
  separation/mixtures/natural.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3
    noise snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen method summed_sparseness
  separation/mixtures/speech.parquet: ensemble mixture centre_deg frame_1 frame_2 frame_3 unit_1 unit_2 unit_3 noise
    snr_db mean_of_snr_db sensor_snr_db floor_snr_db feasible chosen method summed_sparseness
  separation/sparseness/music.parquet: source recording unit time_s ensemble sparseness_index snr_db feasible
  separation/sparseness/natural.parquet: source recording unit time_s ensemble sparseness_index snr_db feasible
  separation/sparseness/speech.parquet: source recording unit time_s ensemble sparseness_index snr_db feasible
  versions.parquet: name version
  vision/activity.parquet: code example level density value low high
  vision/bases.parquet: prior sparseness main sigma unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px
  vision/claims.parquet: id paper statement published measured low high rule verdict note figure table
  vision/fields.parquet: unit spots_feedforward spots_feedforward_extent spots_sparse spots_sparse_extent spots_ratio
    gratings_feedforward gratings_feedforward_extent gratings_sparse gratings_sparse_extent gratings_ratio profile_feedforward
    profile_sparse
  vision/held_out.parquet: file group patch
  vision/ica.parquet: mixture rule gradient error sparse_infomax sparse_planted infomax_planted random_planted
  vision/longer.parquet: prior sparseness main sigma unit function explained x_px y_px orientation_deg cycles_per_px
    across_px along_px bandwidth_octaves bandwidth_deg radius_px
  vision/pairs.parquet: edge winner neighbour feedforward_winner feedforward_neighbour feedforward_ratio sparse_winner
    sparse_neighbour sparse_ratio example
  vision/preprocessing.parquet: name values
  vision/spectra.parquet: of rank share dimensions
  vision/sweep.parquet: prior sparseness value low high
  vision/tiling.parquet: unit cycles_per_px orientation_deg bandwidth_octaves good
  waveforms/claims.parquet: id paper statement published measured low high rule verdict note figure table
  waveforms/dictionaries.parquet: source atom magnitude thesis_power material
  waveforms/parts/0.parquet: material condition amount mixture ears method place source si_sdr_db improvement_db
  waveforms/pieces.parquet: source recording start_s rate_hz samples material
  waveforms/scores.parquet: material condition amount mixture ears method place source si_sdr_db improvement_db
  waveforms/sounds.parquet: material ears role source rate_hz samples
  waveforms/summary.parquet: material condition amount ears method mixtures improvement_db low_db high_db
