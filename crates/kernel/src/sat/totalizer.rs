//! A unary counter of literals, built only as far as it is asked.
//!
//! Each node of a binary tree has an output "at least k of my inputs hold", implied by its
//! children's outputs for i and k − i.

use super::{Literal, Solver};

pub struct Totalizer {
    inputs: usize,
    /// `outputs[k − 1]` holds if at least `k` inputs do.
    outputs: Vec<Literal>,
    children: Option<Box<[Self; 2]>>,
}

impl Totalizer {
    /// A counter of at least one input. It has no clauses yet.
    pub fn new(inputs: &[Literal]) -> Self {
        if let [input] = inputs {
            return Self { inputs: 1, outputs: vec![*input], children: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let children = Some(Box::new([Self::new(left), Self::new(right)]));
        Self { inputs: inputs.len(), outputs: Vec::new(), children }
    }

    /// A literal that holds if at least `count ≥ 1` inputs do, or `None` if there are not so many.
    pub fn at_least(&mut self, count: usize, solver: &mut Solver) -> Option<Literal> {
        if let Some([left, right]) = self.children.as_deref_mut() {
            for k in self.outputs.len() + 1..=count.min(self.inputs) {
                let output = solver.new_variable();
                for i in k.saturating_sub(right.inputs)..=k.min(left.inputs) {
                    let from_left = (i > 0).then(|| left.at_least(i, solver)).flatten();
                    let from_right = (i < k).then(|| right.at_least(k - i, solver)).flatten();
                    let premises = [from_left, from_right].into_iter().flatten();
                    solver.add_clause(premises.map(|premise| !premise).chain([output]));
                }
                self.outputs.push(output);
            }
        }
        self.outputs.get(count - 1).copied()
    }
}
