//! Macros as a tracker stores them.

/// An arpeggio's note is fixed if this bit differs from the sign bit.
const FIXED_BIT: i32 = 1 << 30;

#[derive(Clone, Debug, Default)]
pub struct Macros {
    pub volume: Macro,
    pub arpeggio: Macro,
    pub duty: Macro,
    pub wave: Macro,
    pub has_pitch: bool,
    pub has_panning: bool,
    pub has_phase_reset: bool,
    /// Whether there is a macro whose meaning is the chip's own, such as a filter's.
    pub has_others: bool,
}

impl Macros {
    /// Takes a macro by Furnace's code for it.
    pub fn set(&mut self, code: u8, read: Macro) {
        let moves = read.values.iter().any(|value| *value != 0);
        match code {
            0 => self.volume = read,
            1 => self.arpeggio = read,
            2 => self.duty = read,
            3 => self.wave = read,
            4 => self.has_pitch = moves,
            12 | 13 => self.has_panning |= !read.is_empty(),
            14 => self.has_phase_reset = moves,
            _ => self.has_others |= !read.is_empty(),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Macro {
    /// The steps of a list, or the settings of an ADSR or an LFO.
    pub values: Vec<i32>,
    /// The step that the loop goes back to. An index past the end means that there is no loop.
    pub loop_index: Option<usize>,
    /// The last step that plays before key-up. An index past the end means that there is none.
    pub release_index: Option<usize>,
    pub flags: u8,
    /// The first step lasts one frame more than this, unless this is 0.
    pub delay: u8,
    /// The number of frames in each step, where 0 acts as 1.
    pub speed: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    List,
    Adsr,
    Lfo,
}

impl Macro {
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub fn kind(&self) -> Kind {
        match self.flags >> 1 & 3 {
            1 => Kind::Adsr,
            2 => Kind::Lfo,
            _ => Kind::List,
        }
    }

    /// Whether key-up jumps to the release, rather than playing on to it.
    pub fn jumps_to_release(&self) -> bool {
        self.kind() == Kind::List
            && self.flags & 8 != 0
            && self.marks().1.is_some_and(|release| release > 0)
    }

    pub fn add(&mut self, offset: i32) {
        for value in &mut self.values {
            *value = value.saturating_add(offset);
        }
    }

    /// Makes every note fixed, as the old formats' one switch did. Such an arpeggio goes back to
    /// the key's own note when it runs out.
    pub fn fix_notes(&mut self) {
        let runs_out = match self.marks() {
            (Some(start), Some(release)) => release > start,
            (start, _) => start.is_none(),
        };
        (self.loop_index, self.release_index) = self.marks();
        for value in &mut self.values {
            *value ^= FIXED_BIT;
        }
        if runs_out && !self.is_empty() {
            self.values.push(0);
        }
    }

    pub fn frames_per_step(&self) -> usize {
        self.speed.max(1).into()
    }

    pub fn frames_in_first_step(&self) -> usize {
        if self.delay > 0 { usize::from(self.delay) + 1 } else { self.frames_per_step() }
    }

    /// Returns the loop and the release, each only if it is within the steps.
    pub fn marks(&self) -> (Option<usize>, Option<usize>) {
        let within = |index: &usize| *index < self.values.len();
        (self.loop_index.filter(within), self.release_index.filter(within))
    }
}

/// A step of an arpeggio macro, in semitones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Note {
    FromKey(i32),
    /// Counted from the note that Furnace calls C-0.
    Fixed(i32),
}

impl Note {
    pub fn of(value: i32) -> Self {
        if (value & FIXED_BIT != 0) == (value < 0) {
            Self::FromKey(value)
        } else {
            Self::Fixed(value ^ FIXED_BIT)
        }
    }
}
