//! The pages of eight knobs that CLAP hosts map to a controller.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsSection};

use super::HostParam;
use crate::settings::params::{Group, SPECS, index_of};

const KNOBS_PER_PAGE: usize = 8;

/// These fill the first page, which is the one that a musician meets.
const FIRST_PAGE: [&str; KNOBS_PER_PAGE] =
    ["attack", "decay", "sustain", "release", "vibrato", "vibrato_delay", "width_high", "glide"];

/// Adds a section for each group of parameters, with as many pages as the group needs. The Play
/// page's controls come first.
pub fn add_pages(context: &mut impl RemoteControlsContext, params: &[HostParam]) {
    let first = FIRST_PAGE.into_iter().filter_map(index_of).map(|at| (Group::Play, &params[at]));
    let all = SPECS.iter().map(|spec| spec.group).zip(params);
    let (echo, others): (Vec<_>, Vec<_>) = all
        .filter(|(group, _)| *group != Group::Play)
        .partition(|(group, _)| *group == Group::Echo);
    for (group, members) in by_group(first.chain(echo).chain(others)) {
        context.add_section(group.to_string(), |section| {
            for (index, knobs) in members.chunks(KNOBS_PER_PAGE).enumerate() {
                section.add_page(page_name(group, index), |page| {
                    for param in knobs {
                        param.add_to(page);
                    }
                });
            }
        });
    }
}

/// Gathers each group's members, which need not be next to each other. The groups keep their order.
fn by_group<T>(members: impl IntoIterator<Item = (Group, T)>) -> Vec<(Group, Vec<T>)> {
    let mut groups: Vec<(Group, Vec<T>)> = Vec::new();
    for (group, member) in members {
        match groups.iter_mut().find(|(known, _)| *known == group) {
            Some((_, others)) => others.push(member),
            None => groups.push((group, vec![member])),
        }
    }
    groups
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
    fn a_parameter_that_comes_last_joins_its_groups_section() {
        let groups = by_group([(Group::Sound, 'a'), (Group::Playing, 'b'), (Group::Sound, 'c')]);
        assert_eq!(groups, [(Group::Sound, vec!['a', 'c']), (Group::Playing, vec!['b'])]);
    }

    #[test]
    fn a_group_of_any_size_has_a_name_for_each_page() {
        let names = [0, 1, 2].map(|index| page_name(Group::Playing, index));
        assert_eq!(names, ["Playing", "Playing (more)", "Playing (more 2)"]);
    }
}
