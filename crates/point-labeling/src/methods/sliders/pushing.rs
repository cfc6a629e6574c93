//! From "this label lies before that one" to coordinates: longest paths in a constraint graph of Klau
//! and Mutzel, along one axis.
//!
//! Every label starts at its least coordinate, and is pushed on by those before it. If one is pushed past
//! its greatest, the chain that pushed it closes a positive cycle.

use std::collections::VecDeque;

use planopt_kernel::exact::Coordinate;

/// The demand that label `to` lie at least `distance` beyond label `from`.
#[derive(Clone, Copy, Debug)]
pub struct Separation {
    pub from: usize,
    pub to: usize,
    pub distance: Coordinate,
}

/// Separations that cannot all hold: each by its position in the list, with the coordinate from which it
/// pushes. The first pushes from its label's least coordinate, and the last past its label's greatest.
pub type Chain = Vec<(usize, Coordinate)>;

/// The least coordinates within `ranges` that keep the separations, or one chain for each label that is
/// pushed too far.
pub fn push(
    ranges: &[[Coordinate; 2]],
    separations: &[Separation],
) -> Result<Vec<Coordinate>, Vec<Chain>> {
    let mut leaving = vec![Vec::new(); ranges.len()];
    separations
        .iter()
        .enumerate()
        .for_each(|(index, separation)| leaving[separation.from].push(index));
    let mut at: Vec<Coordinate> = ranges.iter().map(|range| range[0]).collect();
    // Every push so far, with the one that had moved its pusher, and the latest for each label.
    let (mut pushes, mut latest) = (Vec::new(), vec![None; ranges.len()]);
    let mut chains = vec![None; ranges.len()];
    let mut open: VecDeque<usize> = (0..ranges.len()).collect();
    while let Some(from) = open.pop_front() {
        for &index in &leaving[from] {
            let Separation { to, distance, .. } = separations[index];
            if at[from] + distance <= at[to] || chains[to].is_some() {
                continue;
            }
            pushes.push((index, at[from], latest[from]));
            if at[from] + distance > ranges[to][1] {
                let steps = std::iter::successors(pushes.last(), |step| {
                    step.2.map(|earlier: usize| &pushes[earlier])
                });
                let mut chain: Chain = steps.map(|step| (step.0, step.1)).collect();
                chain.reverse();
                chains[to] = Some(chain);
            } else {
                (at[to], latest[to]) = (at[from] + distance, Some(pushes.len() - 1));
                open.push_back(to);
            }
        }
    }
    let chains: Vec<Chain> = chains.into_iter().flatten().collect();
    if chains.is_empty() { Ok(at) } else { Err(chains) }
}
