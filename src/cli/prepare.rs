//! Turns the input and its settings into a piece that is ready to play. It prints nothing, so it can
//! also try other settings.

use anyhow::{Result, anyhow};

use super::arguments::Render;
use super::arranging;
use super::input::Input;
use crate::export::listing::Fault;
use crate::export::{OutputKind, Piece, PieceWarning};
use crate::settings::Setup;

pub struct Prepared {
    pub piece: Piece,
    /// The setup that plays the piece, which a listing or an arrangement has changed.
    pub setup: Setup,
    /// The lines that describe an arrangement.
    pub summary: Vec<String>,
    pub warnings: Vec<String>,
}

pub fn prepare(
    input: Input,
    mut setup: Setup,
    kind: OutputKind,
    arguments: &Render,
) -> Result<Prepared> {
    let (mut summary, mut warnings) = (Vec::new(), Vec::new());
    let piece = match input {
        Input::Midi(mut score) => {
            if arguments.arrange {
                let arrangement = arranging::arrange(&score, &mut setup, kind, arguments)?;
                (score, summary) = (arrangement.score, arrangement.summary);
            }
            Piece::of_score(score, &setup, &mut warnings)
                .map_err(|fault| anyhow!("the patch's listing: {}", with_advice(&fault)))?
        }
        Input::Listing(listing) => {
            Piece::of_listing(listing, &mut setup, arguments.seconds, &mut warnings).map_err(
                |fault| anyhow!("{}: {}", arguments.input.display(), with_advice(&fault)),
            )?
        }
        Input::Vgm(vgm) => Piece::Vgm(vgm),
    };
    let warnings = warnings.iter().map(|warning| match warning {
        PieceWarning::StoppedEarly(fault) => format!("{warning}{}", advice(fault)),
        _ => warning.to_string(),
    });
    Ok(Prepared { piece, setup, summary, warnings: warnings.collect() })
}

fn with_advice(fault: &Fault) -> String {
    format!("{fault}{}", advice(fault))
}

/// Returns a clause that names the flag that would help, or nothing.
fn advice(fault: &Fault) -> &'static str {
    match fault {
        Fault::NeedsKeys(_) => "; --keys gives the program keys to read",
        Fault::NeedsMoreKeys(_) => {
            "; the program had already read or flushed all of --keys, one a second, so give it more"
        }
        Fault::Stopped(_) | Fault::NoSound(_) => "",
    }
}
