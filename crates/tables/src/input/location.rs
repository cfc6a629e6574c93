//! Which columns of a table are its positions, and what their numbers mean.

use itertools::Itertools;
use planopt_kernel::exact::{Decimal, MAX_DIGITS};

use super::angles::Angle;
use super::formats::Wanted;
use super::guesses::{self, Pair};
use super::names::{named, position_columns};
use super::units::split_unit;
use super::{Column, InputError, Table, is_number};
use crate::geography::{System, bounds};
use crate::wording::quoted;

pub(super) const PLANE: [&str; 2] = ["x", "y"];
pub(super) const GLOBE: [&str; 2] = ["longitude", "latitude"];

/// Where coordinates would span too many digits, they keep this many, and no finer than the second.
const KEPT_DIGITS: i32 = 24;
const FINEST_KEPT: i32 = -18;

/// Columns that serve as the positions, and what to tell the user when they do.
pub(super) struct Guess {
    pub names: [&'static str; 2],
    pub columns: [Column; 2],
    pub warning: String,
}

/// Whether the least and the greatest of some positions could be longitudes and latitudes.
pub(crate) fn is_within_degrees([least, most]: [[f64; 2]; 2]) -> bool {
    least[0] >= -180.0 && most[0] <= 360.0 && least[1] >= -90.0 && most[1] <= 90.0
}

impl Table {
    /// Looks further for positions, if neither a geometry nor the usual titles give them.
    pub(super) fn find_positions(&mut self, wanted: Wanted) -> Result<(), InputError> {
        if self.geometry().is_some() || self.unpack_chosen()? {
            return Ok(());
        }
        let is_chosen = PLANE.iter().chain(&GLOBE).any(|name| self.is_chosen(name));
        let is_titled = is_chosen || position_columns(self.titles(), &self.source).is_some();
        if is_titled && wanted == Wanted::Places {
            return Ok(());
        }
        let is_unpacked = self.unpack_well_known()?;
        if is_unpacked || is_titled {
            return Ok(());
        }
        self.guess = self.guess_positions();
        if self.guess.is_none() { self.unpack_pairs() } else { Ok(()) }
    }

    fn guess_positions(&self) -> Option<Guess> {
        let holds_coordinates = |column: usize| {
            let values = self.rows().filter(|&row| !self.is_missing(row, Column(column))).take(20);
            values
                .map(|row| self.text(row, Column(column)))
                .any(|text| is_number(text) || Angle::parse(text).is_some())
        };
        let mut pairs = guesses::pairs(&self.keys);
        pairs.retain(|pair| pair.columns.into_iter().all(holds_coordinates));
        let Pair { columns, is_degrees } = *pairs.first()?;
        let titles =
            |columns: [usize; 2]| columns.map(|at| quoted(self.title(Column(at)))).join(" and ");
        let names = if is_degrees { GLOBE } else { PLANE };
        let rival = pairs.iter().find(|pair| !pair.columns.iter().any(|at| columns.contains(at)));
        let cause = format!(
            "{} are taken for {}; choose others{} with --columns {}",
            titles(columns),
            names.join(" and "),
            rival.map(|pair| format!(", such as {},", titles(pair.columns))).unwrap_or_default(),
            if rival.map_or(is_degrees, |pair| pair.is_degrees) {
                "lon=TITLE,lat=TITLE"
            } else {
                "x=TITLE,y=TITLE"
            }
        );
        Some(Guess {
            names,
            columns: columns.map(Column),
            warning: self.at_header(cause).to_string(),
        })
    }

    /// The columns of the coordinates, and their system. Without one, they are plain x and y.
    ///
    /// # Errors
    /// If no columns give a position.
    pub fn location(&self) -> Result<([Column; 2], Option<System>), InputError> {
        let is_chosen = |names: [&str; 2]| names.iter().any(|name| self.is_chosen(name));
        let has =
            |[x, y]: [&str; 2]| Ok::<_, InputError>(self.find(x)?.and(self.find(y)?).is_some());
        // Longitude and latitude go before the other names of x and y, unless a flag names a projection.
        let is_projected =
            self.source.stated_system().flatten().is_some_and(|system| !system.is_degrees());
        let is_plain = is_projected || self.titles().any(|title| title.eq_ignore_ascii_case("x"));
        let columns = match self.geometry() {
            _ if is_chosen(PLANE) => self.columns(PLANE)?,
            _ if is_chosen(GLOBE) => self.columns(GLOBE)?,
            Some(columns) => columns,
            None if has(PLANE)? && (is_plain || !has(GLOBE)?) => self.columns(PLANE)?,
            None if has(GLOBE)? => self.columns(GLOBE)?,
            None => {
                return Err(self.header_error(
                    "no columns give a position",
                    "x and y, or longitude and latitude; choose them with --columns x=TITLE,y=TITLE or --columns lon=TITLE,lat=TITLE",
                ));
            }
        };
        // Degrees that are chosen as x and y are taken as they are.
        let is_meant_flat =
            is_chosen(PLANE) && self.source.stated_system().is_none() && !self.has_angles(columns);
        Ok((
            columns,
            self.system_of(columns).filter(|system| !(is_meant_flat && system.is_degrees())),
        ))
    }

    /// What the file, its titles and `--crs` say that the numbers in these columns are.
    pub fn system_of(&self, columns: [Column; 2]) -> Option<System> {
        let is_globe = GLOBE.map(|name| self.look_up(name).ok().flatten()) == columns.map(Some);
        let shown = match self.geometry() {
            Some(geometry) if geometry == columns => self.system.clone(),
            _ => (is_globe || self.has_angles(columns)).then(System::wgs84),
        };
        let Some(stated) = self.source.stated_system() else { return shown };
        let is_open = !shown.as_ref().is_some_and(System::is_known);
        if self.source.inherits_system() && !is_open {
            return shown;
        }
        let is_projection = stated.as_ref().is_some_and(|system| !system.is_degrees());
        if is_projection
            && shown.as_ref().is_some_and(System::is_degrees)
            && is_within_degrees(self.extent(columns))
        {
            self.warn("its positions are degrees, so --crs holds only for a further table");
            return shown;
        }
        stated
    }

    /// Whether the cells or the titles' units show degrees.
    fn has_angles(&self, columns: [Column; 2]) -> bool {
        let first = self.rows().find(|&row| self.has_position(row, columns));
        let is_angle = |row: usize| Angle::parse_unmistakable(self.text(row, columns[0])).is_some();
        let has_unit = |column: &Column| {
            split_unit(&self.keys[column.0])
                .is_some_and(|(_, unit)| unit.starts_with('°') || unit.starts_with("deg"))
        };
        let was = "x and y in degrees were taken as they are";
        first.is_some_and(is_angle)
            || columns.iter().all(has_unit)
                && !self.is_chosen("x")
                && PLANE.map(|name| self.look_up(name).ok().flatten()) == columns.map(Some)
                && is_within_degrees(self.extent(columns))
                && self.source.follows_revision(Some(was))
    }

    /// The least and the greatest of the positions that can be read.
    fn extent(&self, columns: [Column; 2]) -> [[f64; 2]; 2] {
        let number =
            |row: usize, axis: usize| self.number(row, columns[axis]).ok().map(Decimal::to_f64);
        bounds(self.rows().filter_map(|row| Some([number(row, 0)?, number(row, 1)?])))
    }

    /// Whether the titles of these columns are those of a longitude and a latitude, whatever they are
    /// chosen as. If so, the longitude's is first.
    pub fn titled_degrees(&self, columns: [Column; 2]) -> Option<[Column; 2]> {
        let keys = columns.map(|column| self.keys[column.0].clone());
        let usual = GLOBE.map(|name| named(&keys, name).first().copied());
        let guessed = || {
            guesses::pairs(&keys).into_iter().find(|pair| pair.is_degrees).map(|pair| pair.columns)
        };
        let order = usual[0].zip(usual[1]).map(Into::into).or_else(guessed)?;
        Some(order.map(|at| columns[at])).filter(|&columns| is_within_degrees(self.extent(columns)))
    }

    /// Warns if positions without a system, which are taken as they are, look like something else.
    pub fn doubt_plane(&self, columns: [Column; 2], positions: &[Option<[Decimal; 2]>]) {
        if self.source.stated_system().is_some()
            || self.system_of(columns).is_some_and(|system| system.unit().is_some())
        {
            return;
        }
        let [x, y] = columns.map(|column| quoted(self.title(column)));
        if let [Some(first), Some(second)] = columns.map(|column| self.unit(column))
            && first != second
            && !self.is_chosen("x")
        {
            self.warn(format!(
                "{x} is in {first} and {y} in {second}, but both are taken as they are"
            ));
        }
        let given = || positions.iter().flatten();
        let extent @ [least, most] = bounds(given().map(|position| position.map(Decimal::to_f64)));
        // A plane's coordinates begin near their origin, or else are large.
        let distance = (0..2).map(|axis| least[axis].max(-most[axis])).fold(0.0, f64::max);
        let side = (most[0] - least[0]).max(most[1] - least[1]);
        let is_fine = given().flatten().any(|number| number.exponent() < -1);
        let has_length = columns.iter().any(|&column| self.unit(column).is_some());
        let looks_so = is_fine
            && !has_length
            && is_within_degrees(extent)
            && distance > (side / 2.0).max(10.0);
        if looks_so || self.titled_degrees(columns).is_some() {
            self.warn_of_degrees(columns);
        }
    }

    /// Warns that these columns are taken as plane coordinates, and says how to make them degrees.
    pub fn warn_of_degrees(&self, columns: [Column; 2]) {
        let [x, y] = columns.map(|column| quoted(self.title(column)));
        let remedy = match self.titled_degrees(columns) {
            Some(titled) if titled != columns => {
                format!(
                    "choose them with --columns lon={},lat={}",
                    self.choice_of(titled[0]),
                    self.choice_of(titled[1])
                )
            }
            _ => "use --crs EPSG:4326".to_owned(),
        };
        self.warn(format!(
            "{x} and {y} are taken for coordinates of a plane; if they are degrees, {remedy}, and if not, --crs none"
        ));
    }

    /// Rounds positions, with a warning, if some are so close to zero that all would span more digits
    /// than the exact range has, less `spare` ones.
    pub fn fit_digits<'a>(
        &self,
        positions: impl Iterator<Item = &'a mut [Decimal; 2]>,
        spare: u32,
    ) {
        let mut numbers = positions.flatten().filter(|number| number.mantissa() != 0).collect_vec();
        let end = |number: &&mut Decimal| {
            number.exponent() + number.mantissa().unsigned_abs().ilog10() as i32 + 1
        };
        let top = numbers.iter().map(end).max().unwrap_or(0);
        let finest = numbers.iter().map(|number| number.exponent()).min().unwrap_or(0);
        let kept = top - KEPT_DIGITS;
        let is_too_long = top - finest > (MAX_DIGITS - spare) as i32 && kept <= FINEST_KEPT;
        if !is_too_long || !self.source.follows_revision(None) {
            return;
        }
        for number in numbers.iter_mut().filter(|number| number.exponent() < kept) {
            let divisor =
                10i128.checked_pow((kept - number.exponent()) as u32).unwrap_or(i128::MAX);
            let mantissa = number.mantissa();
            let carry =
                mantissa.signum() * i128::from((mantissa % divisor).abs() > (divisor - 1) / 2);
            **number = Decimal::new(mantissa / divisor + carry, kept);
        }
        self.warn(format!(
            "its positions are rounded to multiples of 1e{kept}, since some are very close to zero"
        ));
    }

    /// The positions of the rows in use, as they are, for a problem without lengths.
    ///
    /// # Errors
    /// If a coordinate is no number.
    pub fn plain_positions(&self, columns: [Column; 2]) -> Result<Vec<[Decimal; 2]>, InputError> {
        let mut positions: Vec<_> =
            self.rows().map(|row| self.numbers(row, columns)).try_collect()?;
        self.fit_digits(positions.iter_mut(), 0);
        let system = self.system_of(columns);
        let longitudes = || positions.iter().map(|position| position[0].to_f64());
        if system.as_ref().is_some_and(System::is_degrees)
            && longitudes().all(|longitude| longitude.abs() > 90.0)
            && !longitudes().map(f64::is_sign_negative).all_equal()
        {
            self.warn("its places lie on both sides of the antimeridian, and are taken as 360 degrees apart there; add 360 to the negative longitudes to join them");
        }
        self.source.note_system(system);
        Ok(positions)
    }
}
