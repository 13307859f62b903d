//! The declarations. Hosts save ids, and automation as a part of the range, so neither can change.
//! Defaults come from `Patch::default`.

use super::{AnyField, Group, Kind, Scale, Spec};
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
    declare(Group::Part(Part::Noise), &noise);
    for target in Target::ALL {
        declare(Group::Dynamic(target), &|group| dynamic(group, target));
    }
    declare(Group::Listing, &listing);
    declare(Group::Song, &song);
    declare(Group::Programs, &programs);
    specs
}

#[rustfmt::skip]
fn sound(group: &mut GroupBuilder) {
    group.add("mode", "Mode", choice::<Mode>(), |p| &mut p.mode,
        "Where keys go.");
    group.add("chips", "Chips", whole(1, MAX_CHIPS as i16, ""), |p| &mut p.chips,
        "Each chip adds three tone voices and one of noise.");
    group.add("variant", "Chip Variant", choice::<Model>(), |p| &mut p.model,
        "The chip's clock and its noise register.");
    group.add("tuning", "Tuning", choice::<Tuning>(), |p| &mut p.tuning,
        "Exact pitch, the chip's nearest period, or the BBC Micro's own table.");
    group.add("a4", "Concert Pitch", fine(400.0, 480.0, 10.0, " Hz"), |p| &mut p.a4_hz,
        "The A above middle C, in Concert and Chip tuning.");
    group.add("output", "Output", choice::<Output>(), |p| &mut p.output,
        "The chip alone, through the machine's amplifier, or through its speaker too.");
    group.add("gain", "Gain", fine(-60.0, 24.0, 10.0, " dB").with_middle(-6.0), |p| &mut p.gain_db,
        "The master level.");
    group.add("table_rate", "Table Rate", choice::<TableRate>(), |p| &mut p.table_rate,
        "How many steps of a table play in a second.");
}

#[rustfmt::skip]
fn playing(group: &mut GroupBuilder) {
    group.add("velocity", "Velocity Amount", fine(0.0, 100.0, 10.0, "%"), |p| &mut p.velocity_percent,
        "How much a soft key is attenuated: up to 28 dB, in the chip's 2 dB steps.");
    group.add("legato", "Legato", Kind::Switch, |p| &mut p.legato,
        "On a single line, an overlapping key moves the pitch and does not restart the envelope.");
    group.add("glide", "Glide Time", fine(0.0, 2000.0, 10.0, " ms").with_middle(200.0), |p| &mut p.glide_ms,
        "How long a note takes to slide from the last key.");
    group.add("glide_mode", "Glide Mode", choice::<GlideMode>(), |p| &mut p.glide_mode,
        "Whether every note slides, or only one played while another is held.");
    group.add("bend_range", "Bend Range", whole(0, 48, " st"), |p| &mut p.bend_range,
        "Semitones at full pitch bend, until RPN 0 says otherwise.");
    group.add("vibrato_depth", "Vibrato Depth", fine(0.0, 1200.0, 10.0, " ct").with_middle(100.0), |p| &mut p.vibrato_cents,
        "Cents either way at full mod wheel or pressure.");
    group.add("vibrato_rate", "Vibrato Rate", fine(0.1, 25.0, 100.0, " Hz").with_middle(6.0), |p| &mut p.vibrato_hz,
        "The speed of the mod wheel's and pressure's vibrato.");
    group.add("drone", "Drone", Kind::Switch, |p| &mut p.drone,
        "Lets a note with AR = 0 sound on after key-up, as on the real machine.");
    group.add("arp_order", "Arpeggio Order", choice::<ArpOrder>(), |p| &mut p.arp_order,
        "The order in which the arpeggio takes the held keys.");
    group.add("arp_ticks", "Arpeggio Step", whole(1, 100, " ticks"), |p| &mut p.arp_ticks,
        "Hundredths of a second for each key, while sync is off.");
    group.add("arp_sync", "Arpeggio Sync", choice::<ArpSync>(), |p| &mut p.arp_sync,
        "Steps in time with the host, at this note length.");
    group.add("listing_trigger", "Listing Trigger", choice::<ListingTrigger>(), |p| &mut p.listing_trigger,
        "Whether key-up ends the listing, or it plays to its end.");
    group.add("mpe", "MPE", Kind::Switch, |p| &mut p.mpe,
        "Makes MIDI channels 2 to 16 members of an MPE zone, with a bend range of 48.");
}

#[rustfmt::skip]
fn envelope(group: &mut GroupBuilder, slot: usize) {
    let (rate, level) = (whole(-128, 127, " per step"), whole(0, 127, ""));
    group.add("t", "Step Length (T)", whole(0, 127, " ticks"), move |p| &mut p.envelopes[slot].t,
        "Hundredths of a second for each step. 0 acts as 1.");
    group.add("repeat", "Pitch Repeat", Kind::Switch, move |p| &mut p.envelopes[slot].repeat,
        "Starts the pitch sections again after the third. Off adds 128 to the statement's T.");
    for (section, n) in (0..3).zip(1..) {
        group.add(&format!("pi{n}"), &format!("Pitch Change {n} (PI{n})"), rate, move |p| &mut p.envelopes[slot].pi[section],
            "Quarter-semitones that each step of this section adds to the pitch.");
    }
    for (section, n) in (0..3).zip(1..) {
        group.add(&format!("pn{n}"), &format!("Pitch Steps {n} (PN{n})"), whole(0, 255, " steps"), move |p| &mut p.envelopes[slot].pn[section],
            "The length of this pitch section.");
    }
    group.add("aa", "Attack Rate (AA)", rate, move |p| &mut p.envelopes[slot].aa,
        "What each step adds to the level until it reaches ALA. 0 jumps straight there.");
    group.add("ad", "Decay Rate (AD)", rate, move |p| &mut p.envelopes[slot].ad,
        "What each step then adds until the level reaches ALD. 0 holds.");
    group.add("as", "Sustain Rate (AS)", rate, move |p| &mut p.envelopes[slot].r#as,
        "What each step then adds while the key is held. 0 holds.");
    group.add("ar", "Release Rate (AR)", rate, move |p| &mut p.envelopes[slot].ar,
        "What each step adds after key-up, until silence.");
    group.add("ala", "Attack Level (ALA)", level, move |p| &mut p.envelopes[slot].ala,
        "The level that ends the attack. Every 8 is 2 dB. At 127 the attack never ends.");
    group.add("ald", "Decay Level (ALD)", level, move |p| &mut p.envelopes[slot].ald,
        "The level that ends the decay.");
}

#[rustfmt::skip]
fn part(group: &mut GroupBuilder, part: Part) {
    let tables = BANK.iter().map(|(name, _)| *name).chain(["User"]).collect();
    group.add("source", "Source", choice::<Source>(), move |p| &mut p.parts[part].source,
        "What shapes each note.");
    group.add("table", "Table", Kind::Choice(tables), move |p| &mut p.parts[part].table,
        "The table that the Table source plays, until a program change picks another.");
    group.add("volume", "Volume", whole(0, 15, ""), move |p| &mut p.parts[part].volume,
        "The part's level, in the chip's 2 dB steps. 0 is off.");
    group.add("transpose", "Transpose", whole(-48, 48, " st"), move |p| &mut p.parts[part].transpose,
        "Semitones added to each key.");
    group.add("detune", "Detune", fine(-100.0, 100.0, 10.0, " ct"), move |p| &mut p.parts[part].detune_cents,
        "Cents added to the pitch.");
    group.add("pan", "Pan", fine(-100.0, 100.0, 10.0, "%"), move |p| &mut p.parts[part].pan,
        "From left, below 0, to right.");
}

#[rustfmt::skip]
fn noise(group: &mut GroupBuilder) {
    group.add("type", "Type", choice::<NoiseType>(), |p| &mut p.noise_type,
        "Drums, a kind picked by the key, or one kind. The tuned kinds borrow channel 1.");
    group.add("channel", "MIDI Channel", whole(0, 16, "").with_off(), |p| &mut p.noise_channel,
        "The MIDI channel that plays noise.");
    group.add("split", "Split Key", whole(0, 128, "").with_off(), |p| &mut p.noise_split,
        "Keys below this MIDI key play noise. 60 is middle C, and 128 takes every key.");
    group.add("layer", "Layer", Kind::Switch, |p| &mut p.noise_layer,
        "Plays noise under every note.");
}

#[rustfmt::skip]
fn dynamic(group: &mut GroupBuilder, target: Target) {
    let graphs = vec!["Off", "Graph 1", "Graph 2", "Graph 3", "Global 4", "Global 5"];
    let steps = f32::from(Dynamic::ONE);
    let ends = match target {
        Target::Level | Target::Left | Target::Right => fine(0.0, 4.0, steps, "").with_middle(1.0),
        Target::Frequency => fine(0.0, 16.0, steps, "").with_middle(1.0),
        Target::PulseWidth => fine(0.0, 1.0, steps, ""),
    };
    group.add("graph", "Graph", Kind::Choice(graphs), move |p| &mut p.dynamics[target].graph,
        "The graph that moves it between Low and High. With none, it is High.");
    group.add("low", "Low", ends, move |p| &mut p.dynamics[target].low,
        "Its value at the bottom of the graph.");
    group.add("high", "High", ends, move |p| &mut p.dynamics[target].high,
        "Its value at the top of the graph, or with no graph.");
    group.add("by_pitch", "by Pitch", Kind::Switch, move |p| &mut p.dynamics[target].by_pitch_factor,
        "Multiplies it by the key's frequency over middle C's (pitch_factor).");
    group.add("by_velocity", "by Velocity", Kind::Switch, move |p| &mut p.dynamics[target].by_mod_factor,
        "Multiplies it by velocity / 127 (mod_factor).");
}

#[rustfmt::skip]
fn listing(group: &mut GroupBuilder) {
    group.add("tempo", "Tempo", fine(0.0, 400.0, 100.0, " BPM").with_off(), |p| &mut p.listing_tempo,
        "The tempo at which the listing is written. It then follows the host's.");
}

#[rustfmt::skip]
fn song(group: &mut GroupBuilder) {
    group.add("priority", "Priority", choice::<Priority>(), |p| &mut p.priority,
        "Which keys keep their voices in Poly mode: the newest, or the highest and the lowest.");
    group.add("general_midi", "General MIDI", Kind::Switch, |p| &mut p.general_midi,
        "Plays each MIDI channel with the sound of its program.");
    group.add("tone_drums", "Tone Drums", Kind::Switch, |p| &mut p.tone_drums,
        "Kicks, toms and snares borrow a tone channel for a falling sweep.");
}

#[rustfmt::skip]
fn programs(group: &mut GroupBuilder) {
    for channel in Port::FIRST.channels() {
        let (number, names) = (channel.ordinal(), PROGRAMS.iter().map(|program| program.name).collect());
        group.add(&format!("{number}_program"), &format!("{number} Program"), Kind::Choice(names), move |p| &mut p.programs[channel],
            "The channel's General MIDI sound, until a program change picks another.");
    }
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
        self.specs.push(Spec {
            id: self.group.id_prefix() + id,
            name: self.group.name_prefix() + name,
            group: self.group,
            help,
            kind: kind.into(),
            field: Box::new(field),
        });
    }
}

fn choice<C: Choice>() -> Kind {
    Kind::Choice(C::NAMES.to_vec())
}

fn whole(min: i16, max: i16, unit: &'static str) -> Scale {
    fine(min.into(), max.into(), 1.0, unit)
}

fn fine(min: f32, max: f32, steps_per_unit: f32, unit: &'static str) -> Scale {
    Scale { min, max, steps_per_unit, middle: None, unit, zero_is_off: false }
}
