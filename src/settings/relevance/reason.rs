//! The reasons that a setting can have no effect. Each is one sentence that also says what would
//! give it one, and is short enough for the line at the foot of an editor's page.

use crate::synth::{DrumGroup, Part};

/// A number in a reason counts from 1, as it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum NoEffect {
    // Which parts the keys reach.
    #[error("Every key goes to the drum kit, until you lower the Split key on the Parts page.")]
    AllKeysAreDrums,
    #[error("Every key goes to Noise, until you lower the Split key on the Parts page.")]
    AllKeysAreNoise,
    #[error(
        "No MIDI note plays Noise, until it has a Split key, Layer or the Band's Drum channel."
    )]
    NoNoiseKeys,
    #[error("MPE has taken Noise's MIDI channel, so Noise needs a Split key or Layer.")]
    MpeHidesNoise,
    #[error("MIDI channel {0} plays Noise, until you change the Drum channel on the Band page.")]
    ChannelIsNoise(u8),
    #[error("Keys play {} only in Unison and Multi mode.", .0.name())]
    OnlyPartOne(Part),
    #[error("General MIDI plays every channel on Part 1, until you turn it off on the Band page.")]
    GeneralMidiPlaysPartOne,
    #[error("{} is silent until you raise its Volume.", .0.name())]
    Muted(Part),

    // What shapes a part's notes.
    #[error("The drum kit has its own envelopes, so choose another noise type to use this.")]
    DrumKit,
    #[error("A table that came by SysEx plays instead, until you clear it on the Table page.")]
    SysExTable,
    #[error("General MIDI's sounds play instead, until you turn it off on the Band page.")]
    GeneralMidi,
    #[error("{} plays no table until its source is Table.", .0.name())]
    NotATable(Part),
    #[error("{} plays a built-in table until its table is User.", .0.name())]
    BuiltInTable(Part),
    #[error("Nothing steps at this rate until a part plays a table or a sequence.")]
    NoTable,
    #[error("Nothing takes these steps until a part plays a sequence of two steps or more.")]
    NoSequence,
    #[error("Nothing keeps this tempo until a part plays an envelope, table, sequence or graph.")]
    NothingTimed,

    // Envelopes.
    #[error("No part plays Envelope {0} until you make it a part's source.")]
    UnusedEnvelope(usize),
    #[error("PN{0} is 0, so this section has no steps until you raise it.")]
    NoSteps(usize),
    #[error("The pitch stays still until a section has both a change (PI) and steps (PN).")]
    SteadyPitch,
    #[error("This section only holds the last pitch, until you set PI{0} or turn on Repeat.")]
    HoldsLastPitch(usize),
    #[error("The note never leaves the attack, until AA can bring the level to an ALA below 127.")]
    EndlessAttack,
    #[error("The note never reaches the sustain, until AD can bring the level to ALD.")]
    EndlessDecay,
    #[error("No note sounds on after key-up until its envelope has an AR of 0.")]
    NoEndlessRelease,
    #[error("Nothing can wrap until an envelope that is played moves the pitch.")]
    NoPitchEnvelope,

    // The listing.
    #[error("The listing plays only in Listing mode.")]
    NotListingMode,
    #[error("In Listing mode the listing makes the notes, so choose another mode to use this.")]
    ListingMode,
    #[error("The listing is silent on channel {0}, until you give it a SOUND there.")]
    ListingSkipsChannel(u8),
    #[error("The listing defines its own ENVELOPE {0}, and plays this one if you delete that.")]
    ListingDefinesEnvelope(usize),
    #[error("The listing never plays envelope {0}, until a SOUND has {0} as its second number.")]
    ListingSkipsEnvelope(usize),
    #[error("An endless listing always stops at key-up, until you turn on Drone.")]
    EndlessListing,

    // Pitch and playing.
    #[error("Only noise with no pitch is heard, until a key plays a tone or a Tuned noise type.")]
    NoPitch,
    #[error("Noise has no pitch until its type is a Tuned one.")]
    UntunedNoise,
    #[error("{}'s notes are all fixed, until you change them on the Table page.", .0.name())]
    FixedNotes(Part),
    #[error("BBC Micro tuning has fixed pitches, so choose Concert or Chip tuning to use this.")]
    BbcMicroTuning,
    #[error("Legato needs Mono or Arpeggio mode, or Unison or Multi mode on one chip.")]
    Polyphonic,
    #[error("The arpeggio releases each note before the next, until its Gate is 100%.")]
    Gated,
    #[error("No note slides until you raise the glide's Time, or MIDI turns portamento on.")]
    NoGlide,
    #[error("An arpeggio's notes always slide, so this matters only in another mode.")]
    ArpeggioAlwaysGlides,
    #[error("There is no vibrato until you raise its depth.")]
    NoVibrato,
    #[error("The arpeggio plays only in Arpeggio mode.")]
    NotArpeggioMode,
    #[error("The host's tempo sets the step, until you turn Sync off.")]
    SyncedArpeggio,
    #[error("Priority acts only in Poly mode.")]
    NotPolyMode,

    // Real chips.
    #[error("Concert tuning has every low note, so this acts only in Chip tuning or in an export.")]
    ConcertTuning,
    #[error("A real chip is mono, so turn off Real chip on the Record page to use this.")]
    OnlyMono,
    #[error("A real chip has only square waves, so turn off Real chip on the Record page.")]
    OnlySquareWaves,

    // Graphs and dynamics.
    #[error("This graph moves nothing until you choose it in one of the five boxes.")]
    NoTarget,
    #[error("This graph moves nothing until its Low and its High differ.")]
    EqualEnds,
    #[error("Low is the bottom of a graph, so choose a graph to use it.")]
    NoGraph,
    #[error("{}'s wave sequence sets the width, until you clear it on the Table page.", .0.name())]
    WaveSetsWidth(Part),

    // General MIDI and drums.
    #[error("Programs play only while General MIDI is on.")]
    NoGeneralMidi,
    #[error("MIDI channel {0} has a sound of its own, until you give it the main sound.")]
    OwnSound(u8),
    #[error("Every channel plays channel 1's program, until you turn MPE off.")]
    MpeMember,
    #[error("No drums play until the noise type is Drum Kit.")]
    NoDrumKit,
    #[error("The {} is silent until you raise its volume.", .0.name().to_lowercase())]
    MutedDrum(DrumGroup),
    #[error("The drums have no tone until you turn on Tone drums.")]
    NoToneDrums,
    #[error(
        "Unison and Listing mode have no channel to spare for a drum's tone, so choose another."
    )]
    NoSpareTone,
}
