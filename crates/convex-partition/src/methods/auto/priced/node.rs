//! A part of the search, and its relaxation by column generation.

use std::sync::Arc;

use itertools::Itertools;
use planopt_kernel::mip::{CaseId, Ledger, Sector, Subproblem};
use planopt_kernel::search::Random;
use rustc_hash::{FxHashMap, FxHashSet};

use super::cuts::violated_cut;
use super::descent::Packed;
use super::model::{Corner, Model, Multipliers, Polygon};
use super::pricing::Pricer;
use super::proof::Scribe;
use super::rays::PointId;
use super::rows::{Decision, MAX_CUTS, PointRows};
use crate::methods::partition::Face;

/// A value below this counts as 0 for cuts, splits and rounding.
const LEAST_USED: f32 = 1e-3;

/// The most new polygons for each apex and round. The first prices are far off and most of their polygons of no
/// lasting use, so the number grows with the rounds.
fn polygons_each(round: usize) -> usize {
    (8 + round.pow(2) / 30).min(100)
}

/// An unused polygon leaves the pool once its reduced cost has been above `DEAR` for `MAX_IDLE` rounds. A larger
/// pool slows each sweep, and a smaller one has to find the same polygons again.
const DEAR: f32 = 0.01;
const MAX_IDLE: u8 = 3;

/// A cut whose multiplier is below this makes room for others.
const LEAST_PRICE: f32 = 1e-3;

/// The sweeps of an estimate, and their penalty.
const PROBING: Pace = Pace { penalty: 0.5, sweeps: 10 };

/// How the descent runs between two pricings.
#[derive(Clone, Copy)]
pub struct Pace {
    pub penalty: f32,
    pub sweeps: usize,
}

/// A polygon in the pool.
#[derive(Clone)]
struct Member {
    polygon: Polygon,
    x: f32,
    /// The rounds for which it has been unused and dear.
    idle: u8,
}

/// The partitions that keep some decisions.
#[derive(Clone)]
pub struct Node {
    rows: Vec<Arc<PointRows>>,
    pool: Vec<Member>,
    multipliers: Multipliers,
    /// The rounds since the root began.
    rounds: usize,
    /// No partition of the node that beats the incumbent has fewer faces.
    pub bound: f64,
    /// Where the bound is heading. It proves nothing.
    pub hope: f64,
    /// The bound of the latest multipliers alone.
    pub latest: f64,
    /// Its place in the ledger, if there is one.
    pub case: CaseId,
}

impl Subproblem for Node {
    fn bound(&self) -> f64 {
        self.bound
    }

    fn hope(&self) -> f64 {
        self.hope
    }

    fn bytes(&self) -> usize {
        4 * self.multipliers.edges.len() + 200 * self.rows.len() + 100 * self.pool.len()
    }
}

impl Node {
    /// All partitions. The descent starts at the `faces` of one.
    pub fn root(model: &Model, faces: &[Face]) -> Self {
        let mut ids = vec![0; model.point_count()];
        (0..).zip(&model.sites).for_each(|(id, &site)| ids[site] = id);
        let member = |face: &Face| {
            let polygon = model.polygon(&face.iter().map(|&site| ids[site]).collect_vec());
            Member { polygon, x: 1.0, idle: 0 }
        };
        Self {
            rows: model.plain_rows(),
            pool: faces.iter().map(member).collect(),
            multipliers: Multipliers::of_degrees(model),
            rounds: 0,
            bound: f64::NEG_INFINITY,
            hope: f64::NEG_INFINITY,
            latest: f64::NEG_INFINITY,
            case: CaseId::default(),
        }
    }

    /// The part that keeps one more decision.
    pub fn with(&self, point: PointId, decision: Decision, case: CaseId) -> Self {
        let mut child = Self { case, ..self.clone() };
        Arc::make_mut(&mut child.rows[point as usize]).decisions.push(decision);
        child
            .pool
            .retain(|own| !own.polygon.sector_at(point).is_some_and(|at| decision.forbids(at)));
        child
    }

    /// One round: some sweeps over the pool, the bound of their mean prices, and a new pool.
    pub fn advance(
        &mut self,
        model: &Model,
        pricer: &mut Pricer<'_>,
        pace: Pace,
        most_faces: usize,
        scribe: Option<&Scribe<'_>>,
    ) {
        self.rounds += 1;
        // Columns that are alike lie together, so the processor foresees its branches.
        let salt = (2 * self.rounds as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        self.pool.sort_by_cached_key(|own| {
            let length = own.polygon.corners.len().min(127) as u32;
            u32::from(own.x == 0.0) << 31
                | length << 24
                | (own.polygon.key.wrapping_mul(salt) >> 40) as u32
        });
        let packed = self.pack(model);
        let mut descent = packed.start(&self.multipliers, pace.penalty);
        let mean = descent.run(pace.sweeps);

        packed.unpack(&mean, &mut self.multipliers);
        let each = polygons_each(self.rounds);
        let certificate = pricer.certify(&self.rows, &self.multipliers, most_faces, each);
        if let Some(scribe) = scribe.filter(|_| Ledger::is_news(certificate.bound, self.bound)) {
            scribe.price(self.case, &self.rows, &self.multipliers, certificate.bound);
        }
        packed.unpack(descent.multipliers(), &mut self.multipliers);
        self.bound = self.bound.max(certificate.bound);
        self.hope = certificate.hope;
        self.latest = certificate.bound;

        for (own, x, cost) in
            itertools::izip!(&mut self.pool, descent.values(), packed.reduced_costs(&mean))
        {
            own.x = x;
            own.idle = if x > 0.0 || cost < DEAR { 0 } else { own.idle + 1 };
        }
        self.pool.retain(|own| own.idle < MAX_IDLE);
        let mut keys: FxHashSet<u64> = self.pool.iter().map(|own| own.polygon.key).collect();
        let fresh =
            certificate.polygons.iter().filter(|boundary| keys.insert(Polygon::key_of(boundary)));
        self.pool.extend(fresh.map(|boundary| Member {
            polygon: model.polygon(boundary),
            x: 0.0,
            idle: 0,
        }));
    }

    fn pack(&self, model: &Model) -> Packed {
        Packed::new(model, &self.rows, self.pool.iter().map(|own| (&own.polygon, own.x)))
    }

    /// The polygons in use, with their values.
    pub fn used(&self) -> impl Iterator<Item = (&[Corner], f32)> {
        self.pool.iter().filter(|own| own.x > LEAST_USED).map(|own| (&*own.polygon.corners, own.x))
    }

    /// The sectors in use at each point, with their values.
    pub fn used_sectors(&self) -> Vec<Vec<(Sector, f32)>> {
        let mut all = vec![Vec::new(); self.rows.len()];
        for (corners, x) in self.used() {
            corners.iter().for_each(|corner| all[corner.point as usize].push((corner.sector, x)));
        }
        for own in &mut all {
            own.sort_unstable_by_key(|entry: &(Sector, f32)| entry.0);
            own.dedup_by(|next, kept| {
                kept.1 += if next.0 == kept.0 { next.1 } else { 0.0 };
                next.0 == kept.0
            });
        }
        all
    }

    /// Drops the cuts that have no price, adds a violated one at each point that has room, and counts those.
    pub fn renew_cuts(&mut self, model: &Model, random: &mut Random) -> usize {
        let mut added = 0;
        for (point, used) in self.used_sectors().iter().enumerate() {
            if model.hull_sectors[point].is_some() {
                continue;
            }
            let rows = &mut self.rows[point];
            let multipliers = &mut self.multipliers.points[point][1];
            let old = rows.cuts().iter().cloned().zip(multipliers.to_array());
            let mut cuts = old.filter(|entry| entry.1 > LEAST_PRICE).collect_vec();
            let kept = cuts.len();
            let new = violated_cut(used, model.rays.count(point as PointId), random);
            cuts.extend(
                new.filter(|new| kept < MAX_CUTS && !rows.cuts().contains(new))
                    .map(|new| (new, 0.0)),
            );
            added += cuts.len() - kept;
            if kept < rows.cuts().len().max(cuts.len()) {
                *multipliers =
                    std::array::from_fn(|cut| cuts.get(cut).map_or(0.0, |entry| entry.1)).into();
                Arc::make_mut(rows).set_cuts(cuts.into_iter().map(|entry| entry.0).collect());
            }
        }
        added
    }

    /// The polygons above one half, if they are a partition. They are if their sides cancel except along the hull.
    pub fn whole_faces(&self, model: &Model) -> Option<Vec<Face>> {
        let taken = self.used().filter(|entry| entry.1 > 0.5).map(|entry| entry.0).collect_vec();
        let sides = taken.iter().copied().flatten().map(|corner| (corner.point, corner.next));
        let outside = model.boundary.iter().map(|&(a, b)| (b, a));
        let mut balances = FxHashMap::<_, i32>::default();
        for (a, b) in sides.chain(outside) {
            *balances.entry((a.min(b), a.max(b))).or_default() += if a < b { 1 } else { -1 };
        }
        let face = |corners: &[Corner]| {
            corners.iter().map(|own| model.sites[own.point as usize]).collect()
        };
        balances
            .values()
            .all(|&balance| balance == 0)
            .then(|| taken.into_iter().map(face).collect())
    }

    /// Calls `probe` with a function that estimates how far a decision raises the bound.
    pub fn with_estimates<T>(
        &self,
        model: &Model,
        probe: impl FnOnce(&dyn Fn(PointId, Decision) -> f64) -> T,
    ) -> T {
        let Pace { penalty, sweeps } = PROBING;
        let packed = self.pack(model);
        let mut base = packed.start(&self.multipliers, penalty);
        (0..2 * sweeps).for_each(|_| base.sweep());
        let mut corners = vec![Vec::new(); self.rows.len()];
        for (column, own) in self.pool.iter().enumerate() {
            own.polygon
                .corners
                .iter()
                .for_each(|at| corners[at.point as usize].push((column, at.sector)));
        }
        let value = |banned: &mut dyn Iterator<Item = usize>| {
            let mut trial = base.clone();
            banned.for_each(|column| trial.ban(column));
            (0..sweeps).for_each(|_| trial.sweep());
            trial.value()
        };
        let before = value(&mut std::iter::empty());
        probe(&|point, decision| {
            let banned = corners[point as usize].iter().filter(|entry| decision.forbids(entry.1));
            value(&mut banned.map(|entry| entry.0)) - before
        })
    }
}
