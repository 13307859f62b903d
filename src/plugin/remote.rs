//! The pages of eight knobs that CLAP hosts map to a controller.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use super::HostParam;
use crate::settings::params::{Group, SPECS};

const KNOBS_PER_PAGE: usize = 8;

/// Adds a section for each group of parameters, with as many pages as the group needs.
pub fn add_pages(context: &mut impl RemoteControlsContext, params: &[HostParam]) {
    let params: Vec<_> = SPECS.iter().map(|spec| spec.group).zip(params).collect();
    for members in params.chunk_by(|(a, _), (b, _)| a == b) {
        let (group, _) = members[0];
        context.add_section(group.to_string(), |section| {
            for (index, knobs) in members.chunks(KNOBS_PER_PAGE).enumerate() {
                section.add_page(page_name(group, index), |page| {
                    for (_, param) in knobs {
                        param.add_to(page);
                    }
                });
            }
        });
    }
}

fn page_name(group: Group, index: usize) -> String {
    match (group, index) {
        // An envelope's eight pitch fields fill its first page, which leaves the levels for the next.
        (Group::Envelope(_), 0) => format!("{group} Pitch"),
        (Group::Envelope(_), 1) => format!("{group} Level"),
        (_, 0) => group.to_string(),
        (_, 1) => format!("{group} (more)"),
        _ => format!("{group} (more {index})"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_of_any_size_has_a_name_for_each_page() {
        let names = [0, 1, 2].map(|index| page_name(Group::Playing, index));
        assert_eq!(names, ["Playing", "Playing (more)", "Playing (more 2)"]);
    }
}
