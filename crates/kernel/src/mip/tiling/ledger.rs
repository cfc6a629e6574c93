//! What a search for a tiling has proved, kept so that it can become a [`Certificate`].
//!
//! The search notes each bound here before it tells the incumbent. So whenever it is cut short, the ledger backs
//! the bound that it has reported. A certificate takes only the part of the tree that its claim needs.

use parking_lot::Mutex;
use planopt_certificate::{
    Certificate, Claim, FORMAT, Input, MAX_BYTES, MAX_POINTS, Multipliers, Step,
};

use crate::search::{Budget, Goal, Outcome, Status};

/// The share of the memory that the ledger may fill. The certificate and its text each take as much again.
const MEMORY_SHARE: usize = 5;

/// The memory of one multiplier, which is also about the length of its text.
const BYTES_EACH: usize = 20;

/// A case of the ledger's tree. The default is the root, which holds all solutions.
#[derive(Clone, Copy, Debug, Default)]
pub struct CaseId(usize);

/// The proof of a search, as far as it has come. Threads share it.
pub struct Ledger {
    state: Mutex<State>,
}

/// Why a search has left no certificate.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Uncertified(String);

/// What a search has established, with the proof of its bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified<S> {
    /// The outcome.
    pub outcome: Outcome<S>,
    /// The proof, or why there is none.
    pub certificate: Result<Certificate, Uncertified>,
}

/// What a search has claimed, if it ended with this status and bound.
pub fn claim_of(status: Status, bound: Option<f64>) -> Option<Claim> {
    match status {
        Status::Infeasible => Some(Claim::Infeasible),
        _ => bound.map(|bound| Claim::AtLeast(bound.ceil() as u32)),
    }
}

struct State {
    cases: Vec<Case>,
    /// The bound that the checker finds by counting, with no step.
    counted: f64,
    bytes: usize,
    /// Why nothing more is noted.
    stopped: Option<String>,
}

#[derive(Default)]
struct Case {
    notes: Vec<Note>,
    split: Option<(Step, [CaseId; 2])>,
}

enum Note {
    Unmatched { closes: bool },
    Priced { multipliers: Multipliers, least: f64, drops: bool },
}

impl Default for Ledger {
    fn default() -> Self {
        let state = State { cases: vec![Case::default()], counted: 0.0, bytes: 0, stopped: None };
        Self { state: Mutex::new(state) }
    }
}

impl Ledger {
    /// Whether a case's bound proves more than it did `before`, so that it has to be noted.
    pub fn is_news(bound: f64, before: f64) -> bool {
        Goal::FEWEST.round_up(bound) > Goal::FEWEST.round_up(before)
    }

    /// Notes a bound that follows from counting at so many `points`. An infinite one says that there is no solution.
    pub fn count(&self, points: usize, bound: f64) {
        if points > MAX_POINTS {
            return self.give_up(format!("the checker takes at most {MAX_POINTS} points"));
        }
        let mut state = self.state.lock();
        state.counted = state.counted.max(bound);
    }

    /// Notes that the root has lost its unmatched tiles, and whether that `closes` it.
    pub fn drop_unmatched(&self, closes: bool) {
        self.state.lock().cases[0].notes.push(Note::Unmatched { closes });
    }

    /// Notes the `bound` that some multipliers give a case, and whether it `drops` tiles by them.
    pub fn price(
        &self,
        case: CaseId,
        multipliers: Multipliers,
        bound: f64,
        drops: bool,
        budget: &Budget,
    ) {
        let state = &mut *self.state.lock();
        if state.stopped.is_some() {
            return;
        }
        let least = Goal::FEWEST.round_up(bound);
        let notes = &mut state.cases[case.0].notes;
        let is_outdone = |note: &mut Note| matches!(note, Note::Priced { least: old, drops: false, .. } if *old <= least);
        state.bytes -= notes.extract_if(.., is_outdone).map(|note| note.bytes()).sum::<usize>();
        let note = Note::Priced { multipliers, least, drops };
        state.bytes += note.bytes();
        notes.push(note);
        if state.bytes > MAX_BYTES {
            state.stopped = Some("the proof is larger than a certificate may be".into());
        } else if state.bytes > budget.memory_limit().0 / MEMORY_SHARE {
            state.stopped = Some("the proof does not fit in memory; raise --memory-limit".into());
        }
    }

    /// Notes a split, and returns its two cases in the order of the `step`.
    pub fn split(&self, case: CaseId, step: Step) -> [CaseId; 2] {
        let cases = &mut self.state.lock().cases;
        let halves = [CaseId(cases.len()), CaseId(cases.len() + 1)];
        cases.extend([Case::default(), Case::default()]);
        cases[case.0].split = Some((step, halves));
        halves
    }

    /// Notes why what the search proves from now on cannot be certified.
    pub fn give_up(&self, cause: impl Into<String>) {
        self.state.lock().stopped.get_or_insert_with(|| cause.into());
    }

    /// The search's outcome for this input, with its certificate.
    pub fn certify<S>(&self, input: Input, outcome: Outcome<S>) -> Certified<S> {
        let certificate = self.certificate(input, claim_of(outcome.status, outcome.bound));
        Certified { outcome, certificate }
    }

    /// The certificate of what the search has claimed for this input.
    ///
    /// # Errors
    /// If it has claimed nothing, or the ledger does not back the claim.
    pub fn certificate(
        &self,
        input: Input,
        claim: Option<Claim>,
    ) -> Result<Certificate, Uncertified> {
        let claim = claim.ok_or_else(|| Uncertified("the run has proved no bound".into()))?;
        let needed = match claim {
            Claim::AtLeast(least) => f64::from(least),
            _ => input.greatest_cost() as f64 + 1.0,
        };
        let state = self.state.lock();
        let steps = if needed <= state.counted { Some(Vec::new()) } else { state.steps(needed) };
        let Some(steps) = steps else {
            let unknown = "the bound comes from an argument that certificates do not have";
            return Err(Uncertified(state.stopped.as_deref().unwrap_or(unknown).to_owned()));
        };
        Ok(Certificate { certificate_format: FORMAT, claim, input, steps })
    }
}

impl State {
    /// The steps that lift every case to the `needed` bound, if the notes do.
    fn steps(&self, needed: f64) -> Option<Vec<Step>> {
        let mut steps = Vec::new();
        let mut open = vec![CaseId::default()];
        while let Some(CaseId(number)) = open.pop() {
            let Case { notes, split } = &self.cases[number];
            let closing = notes.iter().position(|note| note.reaches(needed));
            let before = &notes[..closing.unwrap_or(notes.len())];
            steps.extend(before.iter().filter_map(Note::dropping_step));
            match closing.map(|index| &notes[index]) {
                Some(Note::Unmatched { .. }) => {
                    steps.extend([Step::DropUnmatched, Step::CloseUnmatched]);
                }
                Some(Note::Priced { multipliers, .. }) => {
                    steps.push(Step::Close(multipliers.clone()));
                }
                None => {
                    let (step, [first, second]) = split.clone()?;
                    steps.push(step);
                    open.extend([second, first]);
                }
            }
        }
        Some(steps)
    }
}

impl Note {
    fn reaches(&self, needed: f64) -> bool {
        match *self {
            Self::Unmatched { closes } => closes,
            Self::Priced { least, .. } => least >= needed,
        }
    }

    fn dropping_step(&self) -> Option<Step> {
        match self {
            Self::Unmatched { .. } => Some(Step::DropUnmatched),
            Self::Priced { multipliers, drops, .. } => {
                drops.then(|| Step::Drop(multipliers.clone()))
            }
        }
    }

    fn bytes(&self) -> usize {
        let Self::Priced { multipliers: own, .. } = self else { return 0 };
        let plain = own.edges.len() + own.wedges.len() + own.colors.len() + own.degrees.len();
        BYTES_EACH * (plain + 3 * own.parities.len())
    }
}
