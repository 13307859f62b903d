//! The pages of eight knobs that CLAP hosts map to a controller.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use super::HostParam;
use crate::settings::params::SPECS;

const KNOBS: usize = 8;

/// A section for each group. An envelope's eight pitch fields fill its first page.
pub fn add_pages(context: &mut impl RemoteControlsContext, params: &[HostParam]) {
    let params: Vec<_> = SPECS.iter().map(|spec| &spec.group).zip(params).collect();
    for group in params.chunk_by(|(a, _), (b, _)| a == b) {
        let name = group[0].0;
        context.add_section(name, |section| {
            for (index, knobs) in group.chunks(KNOBS).enumerate() {
                let suffix = if name.starts_with("Envelope") {
                    [" Pitch", " Level"]
                } else {
                    ["", " (more)"]
                }[index];
                section.add_page(format!("{name}{suffix}"), |page| {
                    for (_, param) in knobs {
                        param.add_to(page);
                    }
                });
            }
        });
    }
}
