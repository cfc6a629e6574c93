//! Instances that are too large for exhaustive search, each solved in many disguises.
//!
//! Permuting, mirroring, moving and scaling the rows keeps the optimum, and the seed, the threads and the time
//! limit have no bearing on it. So no run's value may beat another run's bound. A tool with certificates proves each.

use std::fmt;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use proptest::prelude::*;
use proptest::test_runner::{Config, TestRunner};

use crate::{Sandbox, seeded};

/// The columns that hold lengths.
const LENGTHS: [&str; 5] = ["x", "y", "r", "width", "height"];

/// A generated number has at most this many decimals.
const DECIMALS: usize = 6;

/// The relative gap up to which a length counts as optimal.
const TOLERANCE: f64 = 1e-6;

/// The time limits, in seconds, of the disguised runs of one instance. Some cut the search short.
const LIMITS: [f64; 5] = [AMPLE, AMPLE, 0.4, 0.15, 0.05];
const AMPLE: f64 = 30.0;

/// A tool, and a kind of instance on which it has to branch.
pub struct Invariance<'a> {
    /// The path of the binary.
    pub binary: &'a str,
    /// The flags of `generate`, without a seed.
    pub generate: &'a str,
    /// The generated radii are multiplied by this, which can crowd an instance more than the generator does.
    pub radius_factor: i128,
    /// The flags of `solve` that choose the variant.
    pub variant: &'a str,
    /// What the tool optimises.
    pub objective: Objective,
}

/// The kind of a tool's objective.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Objective {
    /// The smallest count.
    Fewest,
    /// The largest count.
    Most,
    /// The greatest length, which scales with the input.
    Longest,
}

/// A change of the input that keeps the optimum, and the settings of a run on it.
#[derive(Clone, Debug)]
struct Disguise {
    /// The order of the rows follows from this.
    shuffle: u64,
    /// For each axis, 1 or −1.
    mirror: [i128; 2],
    /// In units of the last decimal.
    shift: [i128; 2],
    /// All lengths are multiplied by `factor · 10^exponent`.
    factor: i128,
    exponent: i32,
    seed: u32,
    threads: usize,
}

/// What a run has established, in the units of the plain instance and as a gain, of which more is better.
struct Claim {
    run: String,
    /// Minus infinity without a solution.
    value: f64,
    /// Infinity without a bound, and minus infinity if there is said to be no solution.
    bound: f64,
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}` with the gain {} and the bound {}", self.run, self.value, self.bound)
    }
}

impl Invariance<'_> {
    /// Tries so many `instances`. `PROPTEST_CASES` and `PROPTEST_RNG_SEED` choose others, as for [`seeded`].
    pub fn holds(&self, instances: u32) {
        let mut runner = TestRunner::new(Config { max_shrink_iters: 0, ..seeded(instances) });
        let cases = (any::<u32>(), prop::collection::vec(disguises(), LIMITS.len()));
        let result = runner.run(&cases, |(seed, disguises)| {
            self.compare_runs(seed, &disguises);
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{failure}"));
    }

    fn compare_runs(&self, seed: u32, disguises: &[Disguise]) {
        let sandbox = Sandbox::new(self.binary);
        let table =
            sandbox.run(&format!("generate {} --seed {seed}", self.generate)).ends_with(0).stdout;
        let plain = self.solve(&sandbox, &table, &Disguise::NONE, AMPLE);
        assert!(plain.bound < f64::INFINITY, "there is nothing to compare with: {plain}");
        let disguised = disguises
            .iter()
            .zip(LIMITS)
            .map(|(disguise, limit)| self.solve(&sandbox, &table, disguise, limit));
        let mut claims: Vec<_> = [plain].into_iter().chain(disguised).collect();
        // The search differs a little where it keeps no proof.
        if sandbox.has_certificates() {
            let run = format!("solve in.csv -o out.json {} --time-limit {AMPLE}", self.variant);
            sandbox.write("in.csv", Disguise::NONE.apply(&table, self.radius_factor)).run(&run);
            claims.push(self.claim(&sandbox, run, &Disguise::NONE));
        }
        for found in claims.iter().filter(|claim| claim.value.is_finite()) {
            let slack =
                if self.objective == Objective::Longest { TOLERANCE * found.value } else { 0.0 };
            for proved in &claims {
                assert!(found.value <= proved.bound + slack, "{found} beats {proved}");
            }
        }
    }

    fn solve(&self, sandbox: &Sandbox, table: &str, disguise: &Disguise, limit: f64) -> Claim {
        let Disguise { seed, threads, .. } = *disguise;
        let settings = format!("--seed {seed} --threads {threads} --time-limit {limit}");
        let arguments = format!("solve in.csv -o out.json {} {settings}", self.variant);
        sandbox.write("in.csv", disguise.apply(table, self.radius_factor));
        let run = match sandbox.has_certificates() {
            true => sandbox.certify(&format!("{} {settings}", self.variant)),
            false => sandbox.run(&arguments),
        };
        assert!([0, 3, 4].contains(&run.status), "{arguments}:\n{run}");
        self.claim(sandbox, arguments, disguise)
    }

    /// What the last `run` has established.
    fn claim(&self, sandbox: &Sandbox, run: String, disguise: &Disguise) -> Claim {
        let Disguise { factor, exponent, .. } = *disguise;
        let file = sandbox.json("out.json");
        let unit = match self.objective {
            Objective::Fewest => -1.0,
            Objective::Most => 1.0,
            Objective::Longest => factor as f64 * 10f64.powi(exponent),
        };
        let gain = |field: &str| file[field].as_f64().map(|number| number / unit);
        let no_bound =
            if file["status"] == "infeasible" { f64::NEG_INFINITY } else { f64::INFINITY };
        Claim {
            run,
            value: gain("objective").unwrap_or(f64::NEG_INFINITY),
            bound: gain("bound").unwrap_or(no_bound),
        }
    }
}

fn disguises() -> impl Strategy<Value = Disguise> {
    let mirror = || prop::sample::select(vec![1, -1]);
    // The last is so far that a 64-bit float no longer tells the points apart.
    let shift = || prop::sample::select(vec![0, -123_456_789, 10i128.pow(15), -(10i128.pow(30))]);
    let factor = prop::sample::select(vec![1, 3, 997]);
    let exponent = prop::sample::select(vec![-50, -9, 0, 9, 30]);
    (
        any::<u64>(),
        [mirror(), mirror()],
        [shift(), shift()],
        factor,
        exponent,
        any::<u32>(),
        1..=3usize,
    )
        .prop_map(|(shuffle, mirror, shift, factor, exponent, seed, threads)| Disguise {
            shuffle,
            mirror,
            shift,
            factor,
            exponent,
            seed,
            threads,
        })
}

impl Disguise {
    const NONE: Self = Self {
        shuffle: 0,
        mirror: [1, 1],
        shift: [0, 0],
        factor: 1,
        exponent: 0,
        seed: 0,
        threads: 1,
    };

    /// A generated table in this disguise. All arithmetic is exact.
    fn apply(&self, table: &str, radius_factor: i128) -> String {
        let (header, body) = table.split_once('\n').unwrap();
        let row = |line: &str| {
            let cells = header.split(',').zip(line.split(','));
            cells
                .map(|(column, cell)| self.cell(column, cell, radius_factor))
                .collect::<Vec<_>>()
                .join(",")
        };
        let mut rows: Vec<_> = body.lines().map(row).collect();
        let hasher = BuildHasherDefault::<DefaultHasher>::default();
        rows.sort_by_cached_key(|row| hasher.hash_one((self.shuffle, row)));
        format!("{header}\n{}\n", rows.join("\n"))
    }

    fn cell(&self, column: &str, cell: &str, radius_factor: i128) -> String {
        if cell.is_empty() || !LENGTHS.contains(&column) {
            return cell.to_owned();
        }
        let (whole, decimals) = cell.split_once('.').unwrap_or((cell, ""));
        assert!(decimals.len() <= DECIMALS, "{cell}");
        let mut number: i128 = format!("{whole}{decimals:0<DECIMALS$}").parse().unwrap();
        if let Some(axis) = ["x", "y"].iter().position(|&axis| axis == column) {
            number = self.mirror[axis] * number + self.shift[axis];
        } else if column == "r" {
            number *= radius_factor;
        }
        format!("{}e{}", self.factor * number, self.exponent - DECIMALS as i32)
    }
}
