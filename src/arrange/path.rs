//! Finds the cheapest way through a series of choices, by the Viterbi algorithm.

/// Each step lists its options with their own costs, and must have at least one. `cost_to_move`
/// takes a step's index, an option of the step before it, and one of its own. A tie goes to the
/// option that is listed first.
pub fn cheapest_path<T: Copy>(
    steps: &[Vec<(T, f32)>],
    cost_to_move: impl Fn(usize, T, T) -> f32,
) -> Vec<T> {
    let (mut totals, mut ways_back) = (Vec::<f64>::new(), Vec::with_capacity(steps.len()));
    for (index, options) in steps.iter().enumerate() {
        let before = index.checked_sub(1).map_or(&[][..], |before| &steps[before]);
        let arrive = |&(option, own_cost): &(T, f32)| {
            let moves = before
                .iter()
                .zip(&totals)
                .map(|((from, _), total)| total + f64::from(cost_to_move(index, *from, option)));
            let (from, total) = cheapest(moves);
            (from, total + f64::from(own_cost))
        };
        let (froms, new_totals): (Vec<_>, Vec<_>) = options.iter().map(arrive).unzip();
        ways_back.push(froms);
        totals = new_totals;
    }

    let (mut at, mut path) = (cheapest(totals.into_iter()).0, Vec::with_capacity(steps.len()));
    for (options, froms) in steps.iter().zip(&ways_back).rev() {
        path.push(options[at].0);
        at = froms[at];
    }
    path.reverse();
    path
}

/// Returns the index and the value of the least cost, or zeros if there are none.
fn cheapest(costs: impl Iterator<Item = f64>) -> (usize, f64) {
    costs.enumerate().min_by(|(_, a), (_, b)| a.total_cmp(b)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_made_only_if_it_saves_more_than_it_costs() {
        let steps = [[0.0, 9.0], [2.0, 0.0], [0.0, 9.0]].map(|[a, b]| vec![('a', a), ('b', b)]);
        let path = |cost: f32| cheapest_path(&steps, |_, from, to| f32::from(from != to) * cost);
        assert_eq!((path(0.9), path(1.1)), (vec!['a', 'b', 'a'], vec!['a'; 3]));
    }
}
