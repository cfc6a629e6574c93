//! The constraint-graph model of Klau and Mutzel, with its iterative scheme.
//!
//! A label has `y`, and a variable for each *boundary arc* of its model, which presses it against one end
//! of its range. A pair that can meet has one for each *separation arc*. The chosen arcs must close no
//! positive cycle. Those through at most two labels are excluded from the start. The program is solved,
//! the cycles of its solution are excluded too, and so on; at first each run ends with its k-th solution.
//!
//! The paper's extensions are built through the tracks: where a frame or obstacles have cut them, or
//! positions have costs, a placed label takes one track, which narrows its range as boundary arcs do.

use itertools::Itertools;
use planopt_kernel::SolveError;
use planopt_kernel::exact::Coordinate;
use planopt_kernel::mip::{self, Model, Problem, Row, Tuning, Verdict};
use planopt_kernel::search::{Budget, Goal, Incumbent};

use super::auto::rounds;
use super::memory;
use super::part::{Choices, Part};
use super::sliders::Sliders;
use super::sliders::pushing::{Separation, push};
use super::tracks::Item;
use crate::{LabelModel, Position};

/// The first runs end with this many solutions.
const EARLY_STOPS: [usize; 5] = [1, 2, 4, 8, 16];

pub fn solve(
    sliders: &Sliders,
    budget: &Budget,
    incumbent: &Incumbent<Choices<Sliders>>,
) -> Result<(), SolveError> {
    budget.require("the constraint-graph model", sliders.entry_count(), memory::NEIGHBOUR_ROWS)?;
    let (mut model, graphs) = ConstraintGraphs::new(sliders);
    for solutions in EARLY_STOPS.into_iter().chain(std::iter::repeat(usize::MAX)) {
        if budget.is_spent() || incumbent.is_settled() {
            break;
        }
        // The program lacks cycles, so its bound holds. Only what beats the incumbent is of interest.
        let relaxed = Incumbent::new(Goal::MOST);
        relaxed.offer(Vec::new(), incumbent.value());
        relaxed.tighten(incumbent.bound());
        mip::branch_and_cut(
            &model,
            &mut Run { graphs: &graphs, solutions, best: relaxed.value() },
            budget,
            &relaxed,
        )?;
        incumbent.tighten(relaxed.bound());
        let Some((x, _)) = relaxed.best().filter(|best| !best.0.is_empty()) else { break };
        match graphs.realize(&x) {
            Ok(choices) => sliders.offer(choices, incumbent),
            Err(cycles) => model.add_rows(cycles),
        }
    }
    // SCIP leaves a gap only where the weights have too many digits for it.
    rounds::settle(sliders, budget, incumbent)
}

/// If `variable` is 1, a coordinate is at least, or at most, `value`.
#[derive(Clone, Copy)]
struct Limit {
    variable: usize,
    value: Coordinate,
}

struct ConstraintGraphs<'a> {
    sliders: &'a Sliders,
    placed: Vec<usize>,
    /// Each label's tracks with their variables, or none if boundary arcs say it all.
    taken: Vec<Vec<(usize, i64)>>,
    /// By axis and label, the limits from below and from above.
    limits: [Vec<[Vec<Limit>; 2]>; 2],
    separations: [Vec<(Separation, usize)>; 2],
}

impl<'a> ConstraintGraphs<'a> {
    fn new(sliders: &'a Sliders) -> (Model, Self) {
        let (items, mut model) = (&sliders.items, Model::default());
        let none = vec![[Vec::new(), Vec::new()]; items.len()];
        let mut this = Self {
            sliders,
            placed: Vec::new(),
            taken: Vec::new(),
            limits: [none.clone(), none],
            separations: Default::default(),
        };
        for (item, worth) in items.iter().zip(sliders.worth()) {
            let y = model.add_variable(worth.weight as f64);
            if worth.is_required {
                model.fix(y, true);
            }
            this.placed.push(y);
            this.add_boundary(item, &mut model);
        }
        for (a, b) in sliders.pairs() {
            let mut ways = Vec::new();
            for (axis, (from, to)) in (0..2).cartesian_product([(a, b), (b, a)]) {
                let separation = Separation { from, to, distance: items[from].size[axis] };
                if items[from].range[0][axis] + separation.distance <= items[to].range[1][axis] {
                    ways.push(model.add_variable(0.0));
                    this.separations[axis].push((separation, ways[ways.len() - 1]));
                    model.add_rows(this.local_cycles(axis, separation, ways[ways.len() - 1]));
                }
            }
            // (ILP.2)
            model.add_rows([Row::at_least(
                Row::sum(ways).chain([(this.placed[a], -1.0), (this.placed[b], -1.0)]),
                -1.0,
            )]);
        }
        (model, this)
    }

    /// (ILP.1), and the cycles within the label that was added last.
    fn add_boundary(&mut self, item: &Item, model: &mut Model) {
        let (point, y) = (self.placed.len() - 1, self.placed[self.placed.len() - 1]);
        let is_whole = |track: &super::tracks::Track| {
            (0..2).all(|axis| {
                track.position.direction()[axis] != 0
                    || [track.least[axis], track.most[axis]] == item.range.map(|end| end[axis])
            })
        };
        let positions =
            Position::ALL.into_iter().filter(|&position| item.model.has(position)).count();
        if item.tracks.len() != positions
            || !item.tracks.iter().all(|track| track.cost == 0 && is_whole(track))
        {
            let taken = item
                .tracks
                .iter()
                .map(|track| (model.add_variable(-track.cost as f64), track.cost))
                .collect_vec();
            for ((track, &(variable, _)), axis) in
                item.tracks.iter().zip(&taken).cartesian_product(0..2)
            {
                self.limits[axis][point][0].push(Limit { variable, value: track.least[axis] });
                self.limits[axis][point][1].push(Limit { variable, value: track.most[axis] });
            }
            model.add_rows([Row::exactly(
                Row::sum(taken.iter().map(|track| track.0)).chain([(y, -1.0)]),
                0.0,
            )]);
            return self.taken.push(taken);
        }

        // An arc by its axis, and whether it presses the label down, to the lower end of its range.
        let (arcs, needed): (&[(usize, usize)], f64) = match item.model {
            LabelModel::OnePosition => (&[(0, 0), (1, 0)], 2.0),
            LabelModel::TwoPosition => (&[(0, 0), (0, 1), (1, 0)], 2.0),
            LabelModel::OneSlider => (&[(1, 0)], 1.0),
            LabelModel::TwoSlider => (&[(1, 0), (1, 1)], 1.0),
            other => (&[(0, 0), (0, 1), (1, 0), (1, 1)], if other.slides() { 1.0 } else { 2.0 }),
        };
        let variables = arcs.iter().map(|_| model.add_variable(0.0)).collect_vec();
        for (&(axis, down), &variable) in arcs.iter().zip(&variables) {
            self.limits[axis][point][down]
                .push(Limit { variable, value: item.range[1 - down][axis] });
        }
        model.add_rows([Row::at_least(Row::sum(variables).chain([(y, -needed)]), 0.0)]);
        let opposite = self
            .limits
            .iter()
            .filter_map(|limits| limits[point][0].first().zip(limits[point][1].first()));
        model.add_rows(opposite.map(|(up, down)| Row::not_all(vec![up.variable, down.variable])));
        self.taken.push(Vec::new());
    }

    /// The minimal cycles through a separation arc and its two labels.
    fn local_cycles(
        &self,
        axis: usize,
        Separation { from, to, distance }: Separation,
        variable: usize,
    ) -> Vec<Row> {
        let (least, most) =
            (self.sliders.items[from].range[0][axis], self.sliders.items[to].range[1][axis]);
        let (early, lower): (Vec<&Limit>, Vec<&Limit>) =
            self.limits[axis][from][0].iter().partition(|limit| limit.value + distance > most);
        let (late, upper): (Vec<&Limit>, Vec<&Limit>) =
            self.limits[axis][to][1].iter().partition(|limit| least + distance > limit.value);
        let single = early.into_iter().chain(late).map(|limit| vec![variable, limit.variable]);
        let both = lower
            .into_iter()
            .cartesian_product(upper)
            .filter(|(low, high)| low.value + distance > high.value);
        single
            .chain(both.map(|(low, high)| vec![variable, low.variable, high.variable]))
            .map(Row::not_all)
            .collect()
    }

    /// The labelling that a solution of the program stands for, or (ILP.3) for its positive cycles.
    fn realize(&self, x: &[f64]) -> Result<Choices<Sliders>, Vec<Row>> {
        let (items, is_on) = (&self.sliders.items, |variable: usize| x[variable] > 0.5);
        let [across, up] = [0, 1].map(|axis| {
            let limit = |point: usize, side: usize| {
                self.limits[axis][point][side].iter().find(|limit| is_on(limit.variable))
            };
            let ranges = (0..items.len()).map(|point| {
                [0, 1].map(|side| {
                    limit(point, side).map_or(items[point].range[side][axis], |limit| limit.value)
                })
            });
            let is_kept = |(separation, variable): &&(Separation, usize)| {
                [*variable, self.placed[separation.from], self.placed[separation.to]]
                    .into_iter()
                    .all(is_on)
            };
            let kept = self.separations[axis].iter().filter(is_kept).collect_vec();
            let cycle = |chain: Vec<(usize, Coordinate)>| {
                let ends = [
                    limit(kept[chain[0].0].0.from, 0),
                    limit(kept[chain[chain.len() - 1].0].0.to, 1),
                ];
                Row::not_all(
                    chain
                        .iter()
                        .map(|step| kept[step.0].1)
                        .chain(ends.into_iter().flatten().map(|limit| limit.variable))
                        .unique()
                        .collect(),
                )
            };
            push(&ranges.collect_vec(), &kept.iter().map(|entry| entry.0).collect_vec())
                .map_err(|chains| chains.into_iter().map(cycle).collect_vec())
        });
        let (Ok(across), Ok(up)) = (&across, &up) else {
            return Err([across, up].into_iter().filter_map(Result::err).concat());
        };
        let spot = |point: usize| {
            let cost =
                self.taken[point].iter().find(|track| is_on(track.0)).map_or(0, |track| track.1);
            is_on(self.placed[point])
                .then_some(super::tracks::Spot { corner: [across[point], up[point]], cost })
        };
        Ok((0..items.len()).map(spot).collect())
    }
}

/// One run of the program, which ends after some improving solutions.
struct Run<'a> {
    graphs: &'a ConstraintGraphs<'a>,
    solutions: usize,
    best: f64,
}

impl Problem for Run<'_> {
    type Solution = Vec<f64>;

    const HAS_LAZY_ROWS: bool = false;

    fn tuning(&self) -> Tuning {
        Tuning::ALL
    }

    fn check(&mut self, x: &[f64]) -> Verdict<Vec<f64>> {
        let ConstraintGraphs { sliders, placed, taken, .. } = self.graphs;
        let weights =
            placed.iter().zip(sliders.worth()).map(|(&y, worth)| x[y] * worth.weight as f64);
        let value = weights.sum::<f64>()
            - taken
                .iter()
                .flatten()
                .map(|&(variable, cost)| x[variable] * cost as f64)
                .sum::<f64>();
        if value > self.best {
            let Some(solutions) = self.solutions.checked_sub(1) else { return Verdict::Undecided };
            (self.solutions, self.best) = (solutions, value);
        }
        Verdict::Solution(x.to_vec(), value)
    }
}
