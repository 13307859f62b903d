//! The order in which hosts list the parameters. It is kept apart from their groups, so that a group
//! can gain a parameter without moving any other.

/// Some hosts save a parameter's position, so a new id goes at the end, whatever its group.
const IDS: &str = "
    mode chips variant tuning a4 output gain table_rate velocity legato glide glide_mode bend_range vibrato_depth
    vibrato_rate drone arp_order arp_ticks arp_sync listing_trigger mpe
    env1_t env1_repeat env1_pi1 env1_pi2 env1_pi3 env1_pn1 env1_pn2 env1_pn3 env1_aa env1_ad env1_as env1_ar env1_ala
    env1_ald
    env2_t env2_repeat env2_pi1 env2_pi2 env2_pi3 env2_pn1 env2_pn2 env2_pn3 env2_aa env2_ad env2_as env2_ar env2_ala
    env2_ald
    env3_t env3_repeat env3_pi1 env3_pi2 env3_pi3 env3_pn1 env3_pn2 env3_pn3 env3_aa env3_ad env3_as env3_ar env3_ala
    env3_ald
    env4_t env4_repeat env4_pi1 env4_pi2 env4_pi3 env4_pn1 env4_pn2 env4_pn3 env4_aa env4_ad env4_as env4_ar env4_ala
    env4_ald
    part1_source part1_table part1_volume part1_transpose part1_detune part1_pan
    part2_source part2_table part2_volume part2_transpose part2_detune part2_pan
    part3_source part3_table part3_volume part3_transpose part3_detune part3_pan
    noise_source noise_table noise_volume noise_transpose noise_detune noise_pan noise_type noise_channel noise_split
    noise_layer
    level_graph level_low level_high level_by_pitch level_by_velocity
    left_graph left_low left_high left_by_pitch left_by_velocity
    right_graph right_low right_high right_by_pitch right_by_velocity
    frequency_graph frequency_low frequency_high frequency_by_pitch frequency_by_velocity
    width_graph width_low width_high width_by_pitch width_by_velocity
    listing_tempo priority general_midi tone_drums
    channel1_program channel2_program channel3_program channel4_program channel5_program channel6_program
    channel7_program channel8_program channel9_program channel10_program channel11_program channel12_program
    channel13_program channel14_program channel15_program channel16_program
    pitch_wrap sequence_step envelope_tempo arp_octaves arp_gate kick_volume kick_decay kick_tune snare_volume
    snare_decay snare_tune tom_volume tom_decay tom_tune hat_volume hat_decay cymbal_volume cymbal_decay timbre bypass
    real_chip soft_bass
    attack decay sustain release vibrato vibrato_delay echo_time echo_repeats echo_fade echo_spread
    part1_waveform part2_waveform part3_waveform gm_bank
";

pub fn ids() -> impl Iterator<Item = &'static str> {
    IDS.split_whitespace()
}
