//! Points and disks on one map, in one unit.
//!
//! | the positions are | the map is |
//! |---|---|
//! | plain x and y | their plane, in the unit of the points' x |
//! | in one projection that is nearly true there | its plane |
//! | anywhere else on the Earth | one on which distances are true |

use itertools::Itertools;
use planopt_kernel::exact::Decimal;
use planopt_tables::geography::{Chart, Projection, Projector, System, TrueMap, longer_side};
use planopt_tables::input::{InputError, Unit};
use planopt_tables::wording::quoted;

use super::flags::Radius;
use super::group::Group;

/// A projection is measured at the outermost positions, and at about so many others.
const SAMPLES: usize = 200;

pub struct Layout {
    pub points: Vec<[Decimal; 2]>,
    /// `[x, y, r]`.
    pub disks: Vec<[Decimal; 3]>,
    /// Where each disk's site is. On a map of a continent, that is not quite the disk's centre.
    pub sites: Vec<[Decimal; 2]>,
    pub chart: Chart,
    /// On the Earth, the greatest relative error of a distance.
    pub error: Option<f64>,
    pub globe: Option<Globe>,
    pub ruler: Ruler,
}

/// How the distance from a point to a site is measured.
pub enum Ruler {
    /// On the map, whose unit is so many of those of a distance: metres on the Earth, and else itself.
    Plane { unit: f64 },
    /// On the ellipsoid, between these places in degrees.
    Earth { points: Vec<[f64; 2]>, sites: Vec<[f64; 2]> },
}

/// Places that lie too far apart to look right on the map on which they are solved.
pub struct Globe {
    /// The map that shows them.
    pub chart: Chart,
    /// In degrees.
    pub points: Vec<[f64; 2]>,
    /// Each site in degrees, and its radius in kilometres.
    pub disks: Vec<([f64; 2], f64)>,
}

/// The points and then the sites, with their numbers as they are written.
struct Given<'a> {
    groups: [Group<'a>; 2],
    positions: [Vec<[Decimal; 2]>; 2],
    /// With `true` for those of the flag.
    radii: Vec<(Radius, bool)>,
}

impl Layout {
    pub fn read(groups: [Group<'_>; 2], flag: Option<Radius>) -> Result<Self, InputError> {
        let radii = groups[1].radii(flag)?;
        let positions = [groups[0].positions()?, groups[1].positions()?];
        let mut given = Given { groups, positions, radii };
        given.doubt_plane();
        given.share_system()?;
        let [points, sites] = &given.groups;
        points.table.source().note_system(sites.system.clone());
        let Some(system) = points.system.as_ref().filter(|system| system.is_known()) else {
            return given.on_plane(None);
        };
        let is_one_plane = system.unit().is_some() && points.system == sites.system;
        match is_one_plane.then(|| TrueMap::error_on(system, given.samples())).flatten() {
            Some(error) => given.on_plane(Some(error)),
            None if points.table.source().follows_revision(None) => given.on_true_map(),
            None => Ok(given.on_tangent_plane()),
        }
    }
}

impl Given<'_> {
    /// Degrees that are taken for x and y get a warning. If their titles say that they are degrees, and
    /// as x and y one disk would span them all, they are taken for degrees.
    fn doubt_plane(&mut self) {
        let all = self.positions.concat();
        let least =
            self.radii.iter().map(|radius| radius.0.number.to_f64()).fold(f64::INFINITY, f64::min);
        let has_unit = self.radii.iter().any(|radius| radius.0.unit.is_some());
        let is_vast = has_unit || least >= longer_side(&all);
        for (group, positions) in self.groups.iter_mut().zip(&mut self.positions) {
            let table = group.table;
            if group.system.is_some() || table.source().stated_system().is_some() {
                continue;
            }
            let was = "longitude and latitude were taken for x and y";
            let titled = table.titled_degrees(group.columns).filter(|_| is_vast);
            if let Some(columns) = titled.filter(|_| table.source().follows_revision(Some(was))) {
                let [x, y] = columns.map(|column| quoted(table.title(column)));
                table.warn(format!("{x} and {y} are taken for degrees, and radii for metres; for a plane, use --crs none"));
                if columns != group.columns {
                    positions.iter_mut().for_each(|position| position.reverse());
                }
                group.columns = columns;
                group.system = Some(System::wgs84());
            } else if is_vast && may_be_degrees(&all) && table.unit(group.columns[0]).is_none() {
                table.warn_of_degrees(group.columns);
            } else {
                table
                    .doubt_plane(group.columns, &positions.iter().copied().map(Some).collect_vec());
            }
        }
    }

    /// Plain x and y beside a projected table are in its system. Nothing else goes with a known one.
    fn share_system(&mut self) -> Result<(), InputError> {
        let [points, sites] = &mut self.groups;
        let (known, other) = match [points.is_on_earth(), sites.is_on_earth()] {
            [true, false] => (points, sites),
            [false, true] => (sites, points),
            _ => return Ok(()),
        };
        let Some(system) =
            known.system.clone().filter(|system| !system.is_degrees() && other.system.is_none())
        else {
            let fault = format!("the positions are not given as in {}", known.table.name());
            return Err(other
                .table
                .header_error(&fault, "longitude and latitude, or its system named with --crs"));
        };
        other.table.warn(format!(
            "its positions are taken to be in the system of {}; name another with --crs",
            known.table.name()
        ));
        other.system = Some(system);
        Ok(())
    }

    fn samples(&self) -> Vec<[f64; 2]> {
        let all = self.positions.iter().flatten().map(|at| at.map(Decimal::to_f64)).collect_vec();
        let outermost = [0, 1]
            .into_iter()
            .filter_map(|axis| all.iter().minmax_by_key(|at| at[axis]).into_option());
        let outermost = outermost.flat_map(|(least, most)| [least, most]);
        all.iter().step_by(all.len().div_ceil(SAMPLES)).chain(outermost).copied().collect()
    }

    fn chart(&self, projector: Projector) -> Chart {
        let points = self.positions[0].iter().map(|at| at.map(Decimal::to_f64));
        Chart::new(projector, self.groups[0].table, self.groups[0].system.clone(), points)
    }

    /// `error` is that of a projection's plane.
    fn on_plane(&self, error: Option<f64>) -> Result<Layout, InputError> {
        let table = self.groups[0].table;
        let of_system = self.groups[0].system.as_ref().and_then(System::unit).map(Unit::of_metres);
        let units = self.groups.each_ref().map(|group| {
            let [x, y] = group.columns.map(|column| group.table.unit(column));
            [x.or(y), y.or(x)].map(|unit| unit.or(of_system))
        });
        let named = units.iter().flatten().flatten().copied().dedup().collect_vec();
        let was = "the units of the positions were ignored";
        let is_mixed = named.len() > 1 && table.source().follows_revision(Some(was));
        let target = of_system.or(named.first().copied());
        if is_mixed {
            let names = named.iter().map(Unit::to_string).unique().join(" and ");
            table.warn(format!(
                "the positions are in {names}, and are converted; a bare --radius counts metres"
            ));
        } else if let Some(unit) = named.first().filter(|_| units.as_flattened().contains(&None)) {
            table.warn(format!(
                "only one table names the unit of its positions, so both are taken to be in {unit}"
            ));
        }
        let is_metric = of_system.is_some() && table.source().follows_revision(None);
        if is_metric
            && of_system != Some(Unit::metre())
            && self.radii.iter().any(|radius| radius.0.unit.is_none())
        {
            table.warn("its system does not count metres, but radii do, unless they name a unit, as 500ft does");
        }

        let converted = |number: Decimal, from: Option<Unit>| {
            from.zip(target).map_or(number, |(from, to)| from.convert(number, to))
        };
        let [mut points, mut sites] = [0, 1].map(|group| {
            let unit = |axis: usize| units[group][axis].filter(|_| is_mixed || is_metric);
            self.positions[group]
                .iter()
                .map(|at| [0, 1].map(|axis| converted(at[axis], unit(axis))))
                .collect_vec()
        });
        table.fit_digits(points.iter_mut().chain(&mut sites), 0);
        let radius = |&(Radius { number, unit }, is_flag): &(Radius, bool)| {
            match unit {
            Some(unit) if target.is_none() && is_flag => Err(table.source().error(format!(
                "--radius is in {unit}, but the positions have no unit; name their system with --crs, or give the radius as a bare number in their unit"
            ))),
            Some(unit) if target.is_none() => {
                table.warn(format!("the positions have no unit of length, so they are taken to be in {unit}, as the radii are"));
                Ok(number)
            }
            Some(_) => Ok(converted(number, unit)),
            None if is_metric || is_mixed && is_flag => Ok(converted(number, Some(Unit::metre()))),
            None => Ok(converted(number, units[1][0].filter(|_| is_mixed))),
        }
        };
        let disks =
            sites.iter().zip(&self.radii).map(|(&[x, y], given)| Ok([x, y, radius(given)?]));
        let disks = disks.collect::<Result<_, InputError>>()?;
        Ok(Layout {
            points,
            disks,
            sites,
            chart: self.chart(Projector::planar()),
            error,
            globe: None,
            ruler: Ruler::Plane {
                unit: self.groups[0].system.as_ref().and_then(System::unit).unwrap_or(1.0),
            },
        })
    }

    fn kilometres(&self) -> impl Iterator<Item = Decimal> {
        self.radii.iter().map(|(radius, _)| {
            radius.unit.unwrap_or(Unit::metre()).convert(radius.number, Unit::kilometre())
        })
    }

    fn degrees(&self, group: usize) -> Result<Vec<[f64; 2]>, InputError> {
        let Group { table, rows, system, .. } = &self.groups[group];
        let system = system.clone().unwrap_or_else(System::wgs84);
        if !system.has_known_datum() && self.groups[0].system != self.groups[1].system {
            table.warn(format!("the datum of its system ({system}) cannot be shifted here, so it may lie some hundred metres off the other table"));
        }
        let place = |(position, &row): (&[Decimal; 2], &usize)| {
            let place = system.to_degrees(position.map(Decimal::to_f64));
            place.ok_or_else(|| {
                table.row_error(
                    row,
                    format!("the position is nowhere on the Earth in its system ({system})"),
                )
            })
        };
        let places: Vec<_> = self.positions[group].iter().zip(*rows).map(place).try_collect()?;
        if let Some((at, fault)) = stray(&places) {
            table.source().warn(
                table.row_error(rows[at], format!("this place is far from the others; {fault}")),
            );
        }
        Ok(places)
    }

    fn on_true_map(&self) -> Result<Layout, InputError> {
        let places = self.degrees(0)?;
        let disks =
            self.degrees(1)?.into_iter().zip(self.kilometres().map(Decimal::to_f64)).collect_vec();
        let all =
            places.iter().map(|&place| (place, 0.0)).chain(disks.iter().copied()).collect_vec();
        let map = TrueMap::new(&all).ok_or_else(|| {
            self.groups[1].table.source().error(
                "the disks leave no part of the Earth free, which a flat map needs; use a smaller radius, or solve a region at a time",
            )
        })?;
        let chart = self.chart(map.projector());
        Ok(Layout {
            points: places.iter().map(|&place| map.point(place)).collect(),
            sites: disks.iter().map(|disk| map.point(disk.0)).collect(),
            disks: disks.iter().map(|&(place, radius)| map.disk(place, radius)).collect(),
            error: disks.iter().map(|disk| TrueMap::error(disk.1)).reduce(f64::max),
            ruler: Ruler::Earth {
                points: places.clone(),
                sites: disks.iter().map(|disk| disk.0).collect(),
            },
            globe: chart.for_the_eye(&all).map(|chart| Globe { chart, points: places, disks }),
            chart,
        })
    }

    /// The map of the first revision of the rules: a plane that touches the Earth amid the places, on which
    /// each disk keeps its radius.
    fn on_tangent_plane(&self) -> Layout {
        let all = self.positions.iter().flatten().map(|at| at.map(Decimal::to_f64)).collect_vec();
        let projector = Projector::new(Projection::Local, &all);
        let [points, sites] = self
            .positions
            .each_ref()
            .map(|all| all.iter().map(|&at| projector.place(at)).collect_vec());
        let disks = sites.iter().zip(self.kilometres()).map(|(&[x, y], r)| [x, y, r]).collect();
        Layout {
            points,
            disks,
            sites,
            chart: self.chart(projector),
            error: None,
            globe: None,
            ruler: Ruler::Plane { unit: 1000.0 },
        }
    }
}

/// The first place that looks like a slip, and which one.
fn stray(places: &[[f64; 2]]) -> Option<(usize, &'static str)> {
    /// A place is far from the others if it is this many degrees from their median, and ten times as far
    /// as most of them are.
    const FAR: f64 = 5.0;
    let median = |numbers: &mut dyn Iterator<Item = f64>| {
        numbers.sorted_by(f64::total_cmp).nth(places.len() / 2)
    };
    let middle =
        [median(&mut places.iter().map(|at| at[0]))?, median(&mut places.iter().map(|at| at[1]))?];
    let distance = |[x, y]: [f64; 2]| (x - middle[0]).hypot(y - middle[1]);
    let far = FAR.max(10.0 * median(&mut places.iter().copied().map(distance))?);
    let mut distant = places.iter().enumerate().filter(|(_, place)| distance(**place) > far);
    distant.find_map(|(at, &[x, y])| match () {
        () if x == 0.0 && y == 0.0 => Some((at, "if 0 marks a missing position, empty its cells")),
        () if distance([y, x]) < distance([x, y]) / 10.0 => {
            Some((at, "are its longitude and latitude swapped?"))
        }
        () => None,
    })
}

fn may_be_degrees(positions: &[[Decimal; 2]]) -> bool {
    let is_within =
        |[x, y]: [f64; 2]| x.abs() <= 180.0 && y.abs() <= 180.0 && x.abs().min(y.abs()) <= 90.0;
    positions.iter().all(|at| is_within(at.map(Decimal::to_f64)))
        && positions.iter().flatten().any(|number| number.exponent() < 0)
}
