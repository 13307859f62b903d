//! The declaration of every parameter. Hosts save each id, and save automation as a fraction of the
//! range, so neither can change. The defaults come from `Patch::default`.

use super::{AnyField, Group, Kind, Measure, Scale, Spec, drum_id, order};
use crate::chip::MAX_CHIPS;
use crate::envelope::graph::Dynamic;
use crate::envelope::table::BANK;
use crate::synth::*;

pub fn declare() -> Vec<Spec> {
    let mut specs = Vec::new();
    let mut declare = |group, fill: &dyn Fn(&mut GroupBuilder)| {
        fill(&mut GroupBuilder { specs: &mut specs, group })
    };
    declare(Group::Sound, &sound);
    declare(Group::Playing, &playing);
    for slot in 0..ENVELOPES {
        declare(Group::Envelope(slot), &|group| envelope(group, slot));
    }
    for each in Part::AS_SHOWN {
        declare(Group::Part(each), &|group| part(group, each));
    }
    for target in Target::ALL {
        declare(Group::Dynamic(target), &|group| dynamic(group, target));
    }
    declare(Group::Listing, &listing);
    declare(Group::Song, &song);
    declare(Group::Programs, &programs);
    declare(Group::Shaping, &shaping);
    declare(Group::Arpeggio, &arpeggio);
    for each in DrumGroup::ALL {
        declare(Group::Drums, &|group| drum(group, each));
    }
    declare(Group::Expression, &expression);
    declare(Group::Host, &host);
    declare(Group::RealChip, &real_chip);
    declare(Group::Play, &play);
    declare(Group::Echo, &echo);
    specs.sort_by_cached_key(|spec| order::ids().position(|id| id == spec.id));
    specs
}

#[rustfmt::skip]
fn sound(group: &mut GroupBuilder) {
    group.add("mode", "Mode", choice::<Mode>(), |p| &mut p.sound.mode,
        "The mode decides how keys are shared out among the channels and the parts.");
    group.add("chips", "Chips", whole(1, MAX_CHIPS as i16, ""), |p| &mut p.machine.chips,
        "Each chip adds three tone voices and one of noise.");
    group.add("variant", "Chip Variant", choice::<Model>(), |p| &mut p.machine.model,
        "The variant sets the chip's clock and the length of its noise register.");
    group.add("tuning", "Tuning", choice::<Tuning>(), |p| &mut p.machine.tuning,
        "Concert is exactly in tune. Chip uses a real chip's nearest pitch, and BBC Micro uses the machine's own table.");
    group.add("a4", "Concert Pitch", fine(400.0, 480.0, 10.0, " Hz"), |p| &mut p.machine.a4_hz,
        "This is the pitch of the A above middle C, in Concert and Chip tuning.");
    group.add("output", "Output", choice::<Output>(), |p| &mut p.machine.output,
        "Clean is the chip alone. Board adds the BBC Micro's amplifier, and Speaker adds its loudspeaker too.");
    group.add("gain", "Gain", fine(-60.0, 24.0, 10.0, " dB").with_middle(-6.0), |p| &mut p.machine.gain_db,
        "The gain sets the level of the whole instrument.");
    group.add("table_rate", "Table Rate", choice::<TableRate>(), |p| &mut p.sound.table_rate,
        "This many steps of a table play in each second.");
}

#[rustfmt::skip]
fn playing(group: &mut GroupBuilder) {
    group.add("velocity", "Velocity Amount", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.sound.velocity_percent,
        "At 100% the softest key is 28 dB quieter than the hardest. At 0% every key is as loud.");
    group.add("legato", "Legato", Kind::Switch, |p| &mut p.sound.legato,
        "When a part plays one note at a time, an overlapping key moves the pitch without restarting the envelope.");
    group.add("glide", "Glide Time", fine(0.0, 2000.0, 10.0, " ms").with_middle(200.0), |p| &mut p.sound.glide_ms,
        "A note takes this long to slide from the last key's pitch to its own.");
    group.add("glide_mode", "Glide Mode", choice::<GlideMode>(), |p| &mut p.sound.glide_mode,
        "Always makes every note slide. Overlapping slides only a note that is played while another is held.");
    group.add("bend_range", "Bend Range", whole(0, 48, " st"), |p| &mut p.sound.bend_range,
        "A full pitch bend moves a note by this many semitones, unless MIDI sets a range with RPN 0.");
    group.add("vibrato_depth", "Vibrato Depth", fine(0.0, 1200.0, 10.0, " ct").with_middle(100.0), |p| &mut p.sound.vibrato_cents,
        "Full Vibrato, mod wheel or pressure moves the pitch up and down by this many cents.");
    group.add("vibrato_rate", "Vibrato Rate", fine(0.1, 25.0, 100.0, " Hz").with_middle(6.0), |p| &mut p.sound.vibrato_hz,
        "This is the speed of the vibrato.");
    group.add("drone", "Drone", Kind::Switch, |p| &mut p.sound.drone,
        "A note whose release rate (AR) is 0 sounds on after key-up, as it does on a BBC Micro.");
    group.add("arp_order", "Arpeggio Order", choice::<ArpOrder>(), |p| &mut p.sound.arp_order,
        "The arpeggio plays the held keys in this order.");
    group.add("arp_ticks", "Arpeggio Step", whole(1, 100, " ticks"), |p| &mut p.sound.arp_ticks,
        "Each step of the arpeggio lasts this many hundredths of a second, while Arpeggio Sync is off.");
    group.add("arp_sync", "Arpeggio Sync", choice::<ArpSync>(), |p| &mut p.sound.arp_sync,
        "The arpeggio steps in time with the host, at this note length.");
    group.add("listing_trigger", "Listing Trigger", choice::<ListingTrigger>(), |p| &mut p.sound.listing_trigger,
        "Held ends the listing at key-up. One Shot lets it play to its end.");
    group.add("mpe", "MPE", Kind::Switch, |p| &mut p.machine.mpe,
        "MIDI channels 2 to 16 become members of an MPE zone, each with a bend range of 48 semitones.");
}

#[rustfmt::skip]
fn envelope(group: &mut GroupBuilder, slot: usize) {
    let (rate, level) = (whole(-128, 127, " per step"), whole(0, 127, ""));
    group.add("t", "Step Length (T)", whole(0, 127, " ticks"), move |p| &mut p.sound.envelopes[slot].t,
        "Each step of the envelope lasts this many hundredths of a second. 0 acts as 1.");
    group.add("repeat", "Pitch Repeat", Kind::Switch, move |p| &mut p.sound.envelopes[slot].repeat,
        "The three pitch sections start again after the third. In an ENVELOPE statement, Off adds 128 to T.");
    for (section, n) in (0..3).zip(1..) {
        group.add(&format!("pi{n}"), &format!("Pitch Change {n} (PI{n})"), rate, move |p| &mut p.sound.envelopes[slot].pi[section],
            "Each step of this section adds this many quarter-semitones to the pitch.");
    }
    for (section, n) in (0..3).zip(1..) {
        group.add(&format!("pn{n}"), &format!("Pitch Steps {n} (PN{n})"), whole(0, 255, " steps"), move |p| &mut p.sound.envelopes[slot].pn[section],
            "This pitch section lasts this many steps.");
    }
    group.add("aa", "Attack Rate (AA)", rate, move |p| &mut p.sound.envelopes[slot].aa,
        "Each step of the attack adds this to the level, until it reaches ALA. 0 jumps straight there.");
    group.add("ad", "Decay Rate (AD)", rate, move |p| &mut p.sound.envelopes[slot].ad,
        "Each step of the decay adds this to the level, until it reaches ALD. 0 holds the level.");
    group.add("as", "Sustain Rate (AS)", rate, move |p| &mut p.sound.envelopes[slot].r#as,
        "After the decay, each step adds this to the level while the key is held. 0 holds the level.");
    group.add("ar", "Release Rate (AR)", rate, move |p| &mut p.sound.envelopes[slot].ar,
        "After key-up, each step adds this to the level until the note is silent.");
    group.add("ala", "Attack Level (ALA)", level, move |p| &mut p.sound.envelopes[slot].ala,
        "The attack ends at this level. Every 8 is 2 dB. At 127 the attack never ends.");
    group.add("ald", "Decay Level (ALD)", level, move |p| &mut p.sound.envelopes[slot].ald,
        "The decay ends at this level.");
}

#[rustfmt::skip]
fn part(group: &mut GroupBuilder, part: Part) {
    let tables = BANK.iter().map(|(name, _)| *name).chain(["User"]).collect();
    group.add("source", "Source", choice::<Source>(), move |p| &mut p.sound.parts[part].source,
        "The source shapes each of the part's notes. Fixed holds one level until key-up.");
    group.add("table", "Table", Kind::Choice(tables), move |p| &mut p.sound.parts[part].table,
        "The part plays this table when its source is Table, until a program change picks another.");
    group.add("volume", "Volume", whole(0, 15, ""), move |p| &mut p.sound.parts[part].volume,
        "The volume sets the part's level, in the chip's 2 dB steps. 0 is off.");
    group.add("transpose", "Transpose", whole(-48, 48, " st"), move |p| &mut p.sound.parts[part].transpose,
        "The part plays this many semitones above each key.");
    group.add("detune", "Detune", fine(-100.0, 100.0, 10.0, " ct"), move |p| &mut p.sound.parts[part].detune_cents,
        "The part plays this many cents sharp, or flat if it is below 0.");
    group.add("pan", "Pan", fine(-100.0, 100.0, 10.0, "%"), move |p| &mut p.sound.parts[part].pan,
        "The part is on the left below 0, and on the right above it.");
    if part == Part::Noise {
        noise(group);
    } else {
        group.add("waveform", "Waveform", choice::<Waveform>(), move |p| &mut p.sound.parts[part].waveform,
            "The part plays this wave. The pulse width is the share of the cycle that the wave's first half takes.");
    }
}

#[rustfmt::skip]
fn noise(group: &mut GroupBuilder) {
    group.add("type", "Type", choice::<NoiseType>(), |p| &mut p.sound.noise_type,
        "The noise part plays a drum kit, a kind of noise that each key picks, or one kind. The tuned kinds borrow channel 1.");
    group.add("channel", "MIDI Channel", whole(0, 16, "").with_off(), |p| &mut p.machine.noise_channel,
        "Notes on this MIDI channel play the noise part.");
    group.add("split", "Split Key", whole(0, 128, "").with_off().measuring(Measure::Key), |p| &mut p.sound.noise_split,
        "Keys below this MIDI key play noise. 60 is middle C, and 128 takes every key.");
    group.add("layer", "Layer", Kind::Switch, |p| &mut p.sound.noise_layer,
        "Every note plays the noise part as well as its tone.");
}

#[rustfmt::skip]
fn dynamic(group: &mut GroupBuilder, target: Target) {
    let graphs = vec!["Off", "Graph 1", "Graph 2", "Graph 3", "Global 4", "Global 5"];
    let steps = f32::from(Dynamic::ONE);
    let ends = match target {
        Target::Level | Target::Left | Target::Right => fine(0.0, 4.0, steps, "").with_middle(1.0).measuring(Measure::Gain),
        Target::Frequency => fine(0.0, 16.0, steps, "").with_middle(1.0).measuring(Measure::Interval),
        Target::PulseWidth => fine(0.0, 1.0, steps, "").measuring(Measure::Share),
    };
    group.add("graph", "Graph", Kind::Choice(graphs), move |p| &mut p.sound.dynamics[target].graph,
        "This graph moves the value between Low and High. With no graph, the value stays at High.");
    group.add("low", "Low", ends, move |p| &mut p.sound.dynamics[target].low,
        "This is the value at the bottom of the graph.");
    group.add("high", "High", ends, move |p| &mut p.sound.dynamics[target].high,
        "This is the value at the top of the graph, and the fixed value when there is no graph.");
    group.add("by_pitch", "by Pitch", Kind::Switch, move |p| &mut p.sound.dynamics[target].by_pitch_factor,
        "The value doubles for each octave above middle C, and halves for each below (Jamdac's pitch_factor).");
    group.add("by_velocity", "by Velocity", Kind::Switch, move |p| &mut p.sound.dynamics[target].by_mod_factor,
        "The value is multiplied by the note's velocity / 127 (Jamdac's mod_factor).");
}

#[rustfmt::skip]
fn listing(group: &mut GroupBuilder) {
    group.add("tempo", "Tempo", tempo(), |p| &mut p.sound.listing_tempo,
        "Set this to the tempo that the listing is written at, and the listing follows the host's tempo.");
}

#[rustfmt::skip]
fn song(group: &mut GroupBuilder) {
    group.add("priority", "Priority", choice::<Priority>(), |p| &mut p.machine.priority,
        "When Poly mode runs out of channels, Newest keeps the latest keys and Outer keeps the highest and the lowest.");
    group.add("general_midi", "General MIDI", Kind::Switch, |p| &mut p.machine.general_midi,
        "Each MIDI channel plays the sound of its General MIDI program.");
    group.add("gm_bank", "General MIDI Bank", choice::<GmBank>(), |p| &mut p.machine.gm_bank,
        "Squares plays every program on a square wave, as a real chip does. Waves gives each its own wave, or noise.");
    group.add("tone_drums", "Tone Drums", Kind::Switch, |p| &mut p.sound.tone_drums,
        "Kicks, toms and snares borrow a tone channel for a falling sweep.");
}

#[rustfmt::skip]
fn programs(group: &mut GroupBuilder) {
    for channel in Port::FIRST.channels() {
        let (number, names) = (channel.ordinal(), PROGRAMS.iter().map(|program| program.name).collect());
        group.add(&format!("{number}_program"), &format!("{number} Program"), Kind::Choice(names), move |p| &mut p.machine.programs[channel],
            "The MIDI channel plays this General MIDI sound, until a program change picks another.");
    }
}

#[rustfmt::skip]
fn shaping(group: &mut GroupBuilder) {
    group.add("pitch_wrap", "Pitch Wrap", choice::<PitchWrap>(), |p| &mut p.sound.pitch_wrap,
        "On a BBC Micro, a pitch envelope that passes one end of the range jumps to the other. Auto keeps that only for envelopes that go over an octave from the key, for BBC Micro tuning and for listings.");
    group.add("sequence_step", "Sequence Step", whole(1, 64, " steps"), |p| &mut p.sound.sequence_step,
        "Each step of a note or wave sequence lasts this many steps of a table.");
    group.add("envelope_tempo", "Envelope Tempo", tempo(), |p| &mut p.sound.envelope_tempo,
        "Set this to the tempo that the envelopes, tables, sequences and graphs are made for, and they follow the host's tempo.");
}

#[rustfmt::skip]
fn arpeggio(group: &mut GroupBuilder) {
    group.add("octaves", "Octaves", whole(1, 4, ""), |p| &mut p.sound.arp_octaves,
        "The arpeggio plays the held keys in this many octaves, from their own upwards.");
    group.add("gate", "Gate", fine(5.0, 100.0, 10.0, "%"), |p| &mut p.sound.arp_gate_percent,
        "Each note of the arpeggio is held for this share of its step, and then released.");
}

#[rustfmt::skip]
fn drum(group: &mut GroupBuilder, drum: DrumGroup) {
    let (id, name) = (drum_id(drum), drum.name());
    group.add(&format!("{id}_volume"), &format!("{name} Volume"), whole(0, 15, ""), move |p| &mut p.sound.drums[drum].volume,
        "The volume sets these drums' level, in the chip's 2 dB steps. 0 is off.");
    group.add(&format!("{id}_decay"), &format!("{name} Decay"), fine(25.0, 400.0, 10.0, "%").with_middle(100.0), move |p| &mut p.sound.drums[drum].decay_percent,
        "These drums take this share of their usual time to fade.");
    if drum.has_tone() {
        group.add(&format!("{id}_tune"), &format!("{name} Tune"), fine(-12.0, 12.0, 10.0, " st"), move |p| &mut p.sound.drums[drum].tune_semitones,
            "The tone that Tone Drums gives these drums moves by this many semitones.");
    }
}

#[rustfmt::skip]
fn expression(group: &mut GroupBuilder) {
    group.add("timbre", "Timbre", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.sound.timbre_percent,
        "CC 74 and a note's brightness expression narrow its pulse by up to this share of its width.");
}

#[rustfmt::skip]
fn host(group: &mut GroupBuilder) {
    group.add("bypass", "Bypass", Kind::Switch, |p| &mut p.machine.bypass,
        "The output fades to silence, while MIDI is still followed. It is the host's bypass, and is no part of a preset.");
}

#[rustfmt::skip]
fn real_chip(group: &mut GroupBuilder) {
    group.add("real_chip", "Real Chip", Kind::Switch, |p| &mut p.machine.real_chip,
        "Only what a VGM or a disc can hold is played: whole periods, 2 dB steps, square waves, no pan and the real chip's noise.");
    group.add("soft_bass", "Soft Bass", Kind::Switch, |p| &mut p.machine.soft_bass,
        "On a real chip, notes below 122 Hz keep their pitch instead of moving up. A disc's player makes them with a timer.");
}

#[rustfmt::skip]
fn play(group: &mut GroupBuilder) {
    let fall = fine(0.0, 10_000.0, 10.0, " ms").with_middle(600.0);
    group.add("attack", "Attack", fine(0.0, 5000.0, 10.0, " ms").with_middle(300.0), |p| &mut p.sound.adsr.attack_ms,
        "A note takes this long to rise from silence to its full level.");
    group.add("decay", "Decay", fall, |p| &mut p.sound.adsr.decay_ms,
        "After the attack, a note takes this long to fall to the Sustain level.");
    group.add("sustain", "Sustain", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.sound.adsr.sustain_percent,
        "After the decay, a held note keeps this share of its level. 50% is 6 dB down.");
    group.add("release", "Release", fall.with_zero_named("Auto"), |p| &mut p.sound.adsr.release_ms,
        "After key-up, a note plays on as if held, and takes this long to fade. Auto is the release of its envelope or table.");
    group.add("vibrato", "Vibrato", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.sound.vibrato_percent,
        "Every note has this share of the Vibrato Depth, and the mod wheel adds to it.");
    group.add("vibrato_delay", "Vibrato Delay", fine(0.0, 3000.0, 10.0, " ms").with_middle(750.0), |p| &mut p.sound.vibrato_delay_ms,
        "The Vibrato fades in over this time, from the start of each note.");
}

#[rustfmt::skip]
fn echo(group: &mut GroupBuilder) {
    group.add("time", "Time", choice::<EchoTime>(), |p| &mut p.sound.echo.time,
        "Each note is repeated after this note length at the host's tempo, on any idle channel. D is dotted, and T is a triplet.");
    group.add("repeats", "Repeats", whole(1, 8, ""), |p| &mut p.sound.echo.repeats,
        "Each note is repeated this many times.");
    group.add("fade", "Fade", fine(2.0, 16.0, 10.0, " dB"), |p| &mut p.sound.echo.fade_db,
        "Each repeat is this much quieter than the last.");
    group.add("spread", "Spread", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.sound.echo.spread_percent,
        "The repeats move this far to the left and the right in turn.");
}

struct GroupBuilder<'a> {
    specs: &'a mut Vec<Spec>,
    group: Group,
}

impl GroupBuilder<'_> {
    fn add(
        &mut self,
        id: &str,
        name: &str,
        kind: impl Into<Kind>,
        field: impl Fn(&mut Patch) -> AnyField + Send + Sync + 'static,
        help: &'static str,
    ) {
        let (kind, mut patch) = (kind.into(), Patch::default());
        let (min, max) = kind.bounds();
        let [low, high] = [min, max].map(|value| {
            field(&mut patch).set(value);
            patch.machine
        });
        self.specs.push(Spec {
            id: self.group.id_prefix() + id,
            name: self.group.name_prefix() + name,
            group: self.group,
            help,
            kind,
            is_of_sound: low == high,
            field: Box::new(field),
        });
    }
}

fn choice<C: Choice>() -> Kind {
    Kind::Choice(C::NAMES.to_vec())
}

fn tempo() -> Scale {
    fine(0.0, 400.0, 100.0, " BPM").with_off()
}

fn whole(min: i16, max: i16, unit: &'static str) -> Scale {
    fine(min.into(), max.into(), 1.0, unit)
}

fn fine(min: f32, max: f32, steps_per_unit: f32, unit: &'static str) -> Scale {
    Scale { min, max, steps_per_unit, middle: None, unit, zero_name: None, measure: Measure::Plain }
}
