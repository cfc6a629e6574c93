//! Colours a few sites, or finds some of them that cannot be coloured.
//!
//! A site with fewer neighbours than colours can be coloured last, whatever they take, unless its colour
//! is fixed. What is left when all such sites are set aside goes to SAT.

use itertools::Itertools;
use planopt_kernel::sat::{Answer, Literal, Solver};
use planopt_kernel::search::Budget;

use super::site::{Site, conflicts};

/// The effort spent on dropping one site from a set that cannot be coloured.
const SHRINK_CONFLICTS: u32 = 1000;

/// How many of the colours are of any use: one for each site, and all that are fixed.
pub fn useful_colors(sites: &[Site], colors: usize) -> usize {
    let fixed = sites.iter().filter_map(|site| Some(site.fixed_color? + 1));
    colors.min(fixed.fold(sites.len(), usize::max))
}

/// The vertices that can be coloured last, the very last first, and the others.
fn peel(
    conflicts: &[Vec<usize>],
    colors: usize,
    is_fixed: impl Fn(usize) -> bool,
) -> (Vec<usize>, Vec<usize>) {
    let degree = |(vertex, others): (usize, &Vec<usize>)| {
        others.len() + if is_fixed(vertex) { colors } else { 0 }
    };
    let mut degrees = conflicts.iter().enumerate().map(degree).collect_vec();
    let mut easy = degrees.iter().positions(|&degree| degree < colors).collect_vec();
    let mut next = 0;
    while let Some(&vertex) = easy.get(next) {
        next += 1;
        for &other in &conflicts[vertex] {
            degrees[other] -= 1;
            easy.extend((degrees[other] + 1 == colors).then_some(other));
        }
    }
    (easy, degrees.iter().positions(|&degree| degree >= colors).collect())
}

/// A colour for each site, or as the error the positions of a few that have no colouring. `None` if the
/// budget runs out.
pub fn color(
    sites: &[Site],
    colors: usize,
    budget: &Budget,
) -> Option<Result<Vec<usize>, Vec<usize>>> {
    let conflicts = conflicts(sites);
    let (easy, hard) = peel(&conflicts, colors, |site| sites[site].fixed_color.is_some());
    let mut assigned = vec![None; sites.len()];
    if !hard.is_empty() {
        let mut encoding = Encoding::new(sites, &conflicts, &hard, colors, budget);
        let needs_color = hard.iter().map(|&site| encoding.any_of([site])).collect_vec();
        match encoding.solver.solve(&needs_color, None) {
            Answer::Unknown => return None,
            Answer::Satisfiable => {
                hard.iter().for_each(|&site| assigned[site] = encoding.color_of(site))
            }
            Answer::Core(core) => {
                let core = encoding.solver.shrink(core, SHRINK_CONFLICTS);
                let members = needs_color.iter().positions(|goal| core.contains(goal));
                return Some(Err(members.map(|position| hard[position]).collect()));
            }
        }
    }
    for &site in easy.iter().rev() {
        assigned[site] = (0..colors)
            .find(|&color| conflicts[site].iter().all(|&other| assigned[other] != Some(color)));
    }
    Some(Ok(assigned.into_iter().flatten().collect()))
}

/// One variable for each site and colour, and clauses that keep two sites that meet from sharing one.
pub struct Encoding {
    pub solver: Solver,
    has_color: Vec<Vec<Literal>>,
}

impl Encoding {
    /// Encodes only the sites at the positions `members`.
    pub fn new(
        sites: &[Site],
        conflicts: &[Vec<usize>],
        members: &[usize],
        colors: usize,
        budget: &Budget,
    ) -> Self {
        let mut solver = Solver::new(budget);
        let mut has_color: Vec<Vec<Literal>> = vec![Vec::new(); conflicts.len()];
        for &site in members {
            has_color[site] = (0..colors).map(|_| solver.new_variable()).collect();
            for color in (0..colors).filter(|&color| !sites[site].allows(color)) {
                solver.add_clause([!has_color[site][color]]);
            }
            for &other in &conflicts[site] {
                has_color[site]
                    .iter()
                    .zip(&has_color[other])
                    .for_each(|(&a, &b)| solver.add_clause([!a, !b]));
            }
        }
        Self { solver, has_color }
    }

    /// A literal that gives one of `sites` a colour.
    pub fn any_of(&mut self, sites: impl IntoIterator<Item = usize>) -> Literal {
        let goal = self.solver.new_variable();
        let literals = sites.into_iter().flat_map(|site| self.has_color[site].iter().copied());
        self.solver.add_clause(literals.chain([!goal]));
        goal
    }

    /// A literal that gives `times` of `sites` a colour.
    pub fn several_of(&mut self, sites: &[u32], times: u32) -> Literal {
        let sites = sites.iter().map(|&site| site as usize);
        if times == 1 {
            return self.any_of(sites);
        }
        let are_colored = sites.map(|site| self.any_of([site])).collect_vec();
        at_least(&mut self.solver, &are_colored, times)
    }

    /// The colour of a site in the solver's assignment, if it has one.
    pub fn color_of(&self, site: usize) -> Option<usize> {
        self.has_color[site].iter().position(|&literal| self.solver.holds(literal))
    }
}

/// A literal that makes `count` of the `literals` hold, which is one or more.
pub fn at_least(solver: &mut Solver, literals: &[Literal], count: u32) -> Literal {
    if count == 1 {
        let goal = solver.new_variable();
        solver.add_clause(literals.iter().copied().chain([!goal]));
        return goal;
    }
    // `reached[k]` makes more than `k` of the literals so far hold.
    let never = solver.new_variable();
    solver.add_clause([!never]);
    let mut reached = vec![never; count as usize];
    for &literal in literals {
        for k in (0..reached.len()).rev() {
            let next = solver.new_variable();
            solver.add_clause([!next, reached[k], literal]);
            if k > 0 {
                solver.add_clause([!next, reached[k], reached[k - 1]]);
            }
            reached[k] = next;
        }
    }
    reached[count as usize - 1]
}
