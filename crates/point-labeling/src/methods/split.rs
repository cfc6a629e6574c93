//! A set of labels after its reductions, cut into pieces that do not affect each other.

use super::part::{Choices, Part};

/// A part cut from a whole, and the whole's number for each of its points.
pub struct Piece<P> {
    pub part: P,
    pub points: Vec<usize>,
}

pub struct Split<P: Part> {
    /// The labels that reductions have decided.
    pub fixed: Choices<P>,
    /// What those are worth.
    pub offset: i64,
    pub pieces: Vec<Piece<P>>,
}

impl<P: Part> Split<P> {
    /// The whole's choices, from those of each piece.
    pub fn join(&self, of_pieces: &[Choices<P>]) -> Choices<P> {
        let mut choices = self.fixed.clone();
        for (Piece { part, points }, local) in self.pieces.iter().zip(of_pieces) {
            for (&point, choice) in points.iter().zip(local) {
                choices[point] = choice.map(|choice| part.lift(choice));
            }
        }
        choices
    }
}
