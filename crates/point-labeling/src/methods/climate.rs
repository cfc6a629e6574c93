//! What annealing has in common for positions and for sliders.

use itertools::Itertools;
use planopt_kernel::search::Random;

use crate::instance::Worth;

/// The scale of annealing.
pub struct Climate {
    /// Each label's weight, and for a required one more than all others together.
    pub weights: Vec<f64>,
    typical: f64,
}

impl Climate {
    /// The first and the last temperature, in typical weights.
    const HOT: f64 = 0.3;
    const COLD: f64 = 0.09;

    pub fn new(worth: &[Worth], step_cost: i64) -> Self {
        let excess = (Worth::total(worth) + 8 * step_cost * worth.len() as i64 + 1) as f64;
        let weights = worth
            .iter()
            .map(|worth| worth.weight as f64 + if worth.is_required { excess } else { 0.0 })
            .collect_vec();
        let ranked = if worth.iter().all(|worth| worth.is_required) {
            vec![excess]
        } else {
            worth.iter().map(|worth| worth.weight.max(1) as f64).collect()
        };
        Self {
            typical: ranked
                .iter()
                .copied()
                .sorted_by(f64::total_cmp)
                .nth(ranked.len() / 2)
                .unwrap_or(1.0),
            weights,
        }
    }

    /// The temperature of each sweep. The last ones take no loss at all.
    pub fn schedule(&self, sweeps: usize) -> impl Iterator<Item = f64> + use<> {
        let typical = self.typical;
        let cooling = (0..sweeps).map(move |sweep| {
            typical * Self::HOT * (Self::COLD / Self::HOT).powf(sweep as f64 / sweeps as f64)
        });
        cooling.chain(std::iter::repeat_n(1e-9, 2 + sweeps / 20))
    }
}

/// Whether to take a step with this loss.
pub fn accepts(loss: f64, temperature: f64, random: &mut Random) -> bool {
    loss <= 0.0
        || loss < 16.0 * temperature
            && rand::Rng::random::<f64>(random) < (-loss / temperature).exp()
}
