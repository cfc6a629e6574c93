//! The instances of Sapucaia's thesis: random points and disks of one radius, and two chains of gadgets.

mod gadgets;

use std::f64::consts::TAU;

use clap::{Args, ValueEnum};
use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_kernel::geometry::uniform_points;
use planopt_kernel::search::{Budget, Random};
use planopt_kernel::wording::parse_count;
use rand::Rng;

use self::gadgets::{CLIQUE, WHEEL, chain};
use crate::Instance;

/// Coordinates have this many decimals.
const DECIMALS: i32 = 6;

/// The made-up country has this many towns, and this share of its people live outside them.
const TOWNS: usize = 200;
const RURAL: f64 = 0.2;

/// How often a point is drawn anew before it is put on a disk's centre.
const MAX_DRAWS: usize = 100;

/// The shape of a random instance. Start from the default, and set the fields.
#[derive(Clone, Debug, Args)]
#[non_exhaustive]
pub struct Generator {
    /// How many points
    #[arg(short = 'n', long, value_name = "N", default_value_t = Self::default().points, value_parser = parse_count::<1>)]
    pub points: usize,
    /// How many candidate disks; with too few, some point is in none
    #[arg(long, value_name = "N", default_value_t = Self::default().disks, value_parser = parse_count::<1>)]
    pub disks: usize,
    /// The radius of the disks; the square's side is 1
    #[arg(long, value_name = "R", default_value_t = Self::default().radius, value_parser = crate::options::radius)]
    pub radius: Decimal,
    /// The kind of instance
    #[arg(long, value_enum, default_value_t)]
    pub family: Family,
    /// Draw each point anew until it lies in a disk
    #[arg(long)]
    pub covered: bool,
    /// Add the columns `weight`, with 1 to 100 for each point, and `cost`, with 50 to 150 for each disk
    #[arg(long)]
    pub weighted: bool,
    /// Draw from the places of a table by their populations; the radius is then in the units of its x
    /// and y, or in metres for longitude and latitude
    #[cfg_attr(feature = "files", arg(long, value_name = "FILE", value_parser = crate::input::population, conflicts_with = "family", requires = "radius"))]
    #[cfg_attr(not(feature = "files"), arg(skip))]
    pub population: Option<Population>,
    /// How many gadgets a chain has
    #[arg(long, value_name = "N", default_value_t = Self::default().gadgets, value_parser = parse_count::<1>)]
    pub gadgets: usize,
}

impl Default for Generator {
    fn default() -> Self {
        Self {
            points: 100,
            disks: 300,
            radius: Decimal::new(125, -3),
            family: Family::default(),
            covered: false,
            weighted: false,
            population: None,
            gadgets: 10,
        }
    }
}

/// A kind of instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Family {
    /// Uniform in the unit square
    #[default]
    Uniform,
    /// Where the people of a made-up country in the unit square live
    Population,
    /// A chain of gadgets whose least cover has a 4-clique in each block
    Cliques,
    /// A chain of gadgets whose least cover is one block with a 5-wheel in each gadget
    Wheels,
}

/// Places `[x, y]`, each with a weight that is positive.
pub type Population = Vec<([Decimal; 2], f64)>;

type Rows = (Vec<[Decimal; 2]>, Vec<[Decimal; 3]>);

/// The rows `[x, y]` of points, and the rows `[x, y, r]` of disks.
///
/// # Panics
/// If a population is given that has no place.
pub fn generate(generator: &Generator, seed: u64) -> Rows {
    let mut random = Budget::default().with_seed(seed).random();
    match (&generator.population, generator.family) {
        (Some(places), _) => {
            let places = weighted(places.iter().copied());
            sample(generator, |count| (0..count).map(|_| places(&mut random)).collect())
        }
        (None, Family::Uniform) => sample(generator, |count| {
            let points = uniform_points(count, 10u32.pow(DECIMALS as u32), &mut random).into_iter();
            points.map(|point| point.map(|steps| Decimal::new(steps.into(), -DECIMALS))).collect()
        }),
        (None, Family::Population) => {
            let people = country(&mut random);
            sample(generator, |count| (0..count).map(|_| people(&mut random)).collect())
        }
        (None, Family::Cliques) => chain(&CLIQUE, generator),
        (None, Family::Wheels) => chain(&WHEEL, generator),
    }
}

/// A weight for each of so many `points`, and a cost for each of so many `disks`.
pub fn generate_amounts(points: usize, disks: usize, seed: u64) -> (Vec<Decimal>, Vec<Decimal>) {
    let mut random = Budget::default().with_seed(!seed).random();
    let weights = (0..points).map(|_| random.random_range(1..=100i64).into()).collect();
    (weights, (0..disks).map(|_| random.random_range(50..=150i64).into()).collect())
}

/// Points and centres from the same distribution, of which `draw` gives so many.
fn sample(generator: &Generator, mut draw: impl FnMut(usize) -> Vec<[Decimal; 2]>) -> Rows {
    let mut points = draw(generator.points);
    let disks =
        draw(generator.disks).into_iter().map(|[x, y]| [x, y, generator.radius]).collect_vec();
    let mut doubtful = (0..points.len()).filter(|_| generator.covered).collect_vec();
    for _ in 0..MAX_DRAWS {
        let rows = doubtful.iter().map(|&point| points[point]).collect_vec();
        let Ok(instance) = Instance::new(&rows, &disks) else { break };
        doubtful = instance.uncovered().into_iter().map(|at| doubtful[at]).collect();
        doubtful.iter().zip(draw(doubtful.len())).for_each(|(&point, new)| points[point] = new);
    }
    for (point, &[x, y, _]) in doubtful.into_iter().zip(disks.iter().cycle()) {
        points[point] = [x, y];
    }
    (points, disks)
}

/// Draws one of the items, each with a chance in proportion to its weight.
fn weighted<T: Copy>(items: impl Iterator<Item = (T, f64)>) -> impl Fn(&mut Random) -> T {
    let mut total = 0.0;
    let summed = |(item, weight)| {
        total += weight;
        (item, total)
    };
    let sums = items.map(summed).collect_vec();
    move |random| {
        let drawn = total * random.random::<f64>();
        sums[sums.partition_point(|entry| entry.1 <= drawn).min(sums.len() - 1)].0
    }
}

/// Draws a person of a country whose towns have sizes by Zipf's law, and areas in proportion to those.
fn country(random: &mut Random) -> impl Fn(&mut Random) -> [Decimal; 2] + use<> {
    let town = |rank: usize| {
        let size = 1.0 / rank as f64;
        ((random.random::<[f64; 2]>(), 0.04 * size.sqrt()), size)
    };
    let towns = weighted((1..=TOWNS).map(town).collect_vec().into_iter());
    move |random| loop {
        let ([x, y], spread) = towns(random);
        let distance = spread * (-2.0 * (1.0 - random.random::<f64>()).ln()).sqrt();
        let (sin, cos) = (TAU * random.random::<f64>()).sin_cos();
        let is_rural = random.random_bool(RURAL);
        let place =
            if is_rural { random.random() } else { [x + distance * cos, y + distance * sin] };
        if place.iter().all(|coordinate| (0.0..=1.0).contains(coordinate)) {
            break place.map(|coordinate| Decimal::rounded(coordinate, 1.0, DECIMALS + 1));
        }
    }
}
