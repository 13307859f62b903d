//! Suggests the name that a user may have meant.

/// A name is near if no more than this share of it must be retyped.
const MAX_SHARE_RETYPED: f64 = 0.35;
/// A name is also near at this Jaro-Winkler similarity, which favours names that start alike.
const MIN_SIMILARITY: f64 = 0.88;
/// A name is also near if it holds the whole of what was typed, and that has this many letters.
const MIN_FRAGMENT_LETTERS: usize = 4;

/// Returns "; did you mean …?" with the nearest of the names, for the end of an error message. If
/// no name is near, it returns nothing.
pub fn suggestion(wrong: &str, names: impl Iterator<Item = String>) -> String {
    let wrong = wrong.trim().to_lowercase();
    let likeness = |name: &str| {
        let kept = strsim::normalized_damerau_levenshtein(&wrong, name);
        let similarity = strsim::jaro_winkler(&wrong, name);
        let is_fragment = wrong.chars().count() >= MIN_FRAGMENT_LETTERS && name.contains(&wrong);
        let is_near =
            1.0 - kept <= MAX_SHARE_RETYPED || similarity >= MIN_SIMILARITY || is_fragment;
        is_near.then_some(kept + similarity)
    };
    let near = names.filter_map(|name| Some((likeness(&name.to_lowercase())?, name)));
    let nearest = near.reduce(|best, next| if next.0 > best.0 { next } else { best });
    nearest.map(|(_, name)| format!("; did you mean {name:?}?")).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_near_name_is_suggested() {
        let suggest = |wrong| {
            suggestion(wrong, ["Space Toms", "Siren", "Plain Square"].map(String::from).into_iter())
        };
        for (wrong, meant) in
            [("Spice Toms", "Space Toms"), ("sirne", "Siren"), ("square", "Plain Square")]
        {
            assert_eq!(suggest(wrong), format!("; did you mean {meant:?}?"));
        }
        for wrong in ["Mine", "Mine.toml", "Strings", "s", ""] {
            assert_eq!(suggest(wrong), "", "{wrong}");
        }
    }
}
