//! A partition into islands, and what it is compared with.

use serde::{Deserialize, Serialize};

/// Groups of points whose closed hulls share no point.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Solution {
    /// The points of each island.
    pub islands: Vec<Vec<usize>>,
    /// Where the score stands among those of shuffled labels, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shuffles: Option<Shuffles>,
    /// With `--each-class`, every class against the rest. The `islands` are then those of the lowest score.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub classes: Vec<ClassScore>,
}

/// The scores of the real labels and of their shuffles, all found with the same effort.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Shuffles {
    /// The score of the real labels at that effort. Their solution may have had more.
    pub score: f64,
    /// What no solution for the real labels can beat.
    pub bound: f64,
    /// The share of all these labellings, the real one included, whose score is at least the real one.
    pub p_value: f64,
    /// The least and the greatest that the bounds allow `p_value` to be, if every score were optimal.
    pub p_range: [f64; 2],
    /// The score of each shuffle. If time has run out, they are fewer than were asked for.
    pub scores: Vec<f64>,
    /// What no solution for each shuffle can beat.
    pub bounds: Vec<f64>,
}

/// One class against the rest.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ClassScore {
    /// Its name in the input.
    pub class: String,
    /// How many points it has.
    pub points: usize,
    /// The least discrepancy of its islands.
    pub score: f64,
    /// What no partition can beat.
    pub bound: f64,
    /// Its partition of all points, and its shuffles.
    #[serde(flatten)]
    pub solution: Solution,
}

// Neither a search nor JSON gives a number that differs from itself.
impl Eq for Shuffles {}
impl Eq for ClassScore {}

impl Shuffles {
    /// The comparison for real labels whose optimum lies between `value` and `bound`.
    pub(crate) fn new(
        score: f64,
        [value, bound]: [f64; 2],
        scores: Vec<f64>,
        bounds: Vec<f64>,
    ) -> Self {
        let share = |numbers: &[f64], least: f64| {
            (1 + reaching(numbers, least)) as f64 / (1 + numbers.len()) as f64
        };
        let p_range = [share(&scores, bound), share(&bounds, value)];
        Self { score, bound, p_value: share(&scores, score), p_range, scores, bounds }
    }

    /// How many shuffles score at least as much as the real labels.
    pub fn reaching(&self) -> usize {
        reaching(&self.scores, self.score)
    }

    /// How many of their scores are proved optimal.
    pub fn proved(&self) -> usize {
        self.scores.iter().zip(&self.bounds).filter(|(score, bound)| score == bound).count()
    }
}

fn reaching(numbers: &[f64], least: f64) -> usize {
    numbers.iter().filter(|&&number| number >= least).count()
}
