//! From a file to a table: the ways to ask for one, and how it is put together.

use itertools::Itertools;

use super::formats::{self, Wanted};
use super::geometry::Geometries;
use super::location::{GLOBE, PLANE};
use super::names::{key, position_columns, unused_name, usual_name};
use super::numbers::ColumnState;
use super::rows::Rows;
use super::table::{Header, Origin, Slot};
use super::{Column, Frame, InputError, Separator, Source, Table};
use crate::geography::System;
use crate::wording::{counted, quoted};

/// What pandas and R call the column of row names.
const ROW_NAMES: [&str; 8] =
    ["", "unnamed: 0", "index", "__index_level_0__", "row.names", "rownames", "rowname", "...1"];

impl Table {
    /// Reads a table of points, in any format. The features of a GeoJSON collection that have no
    /// geometry are [set aside](Self::set_aside), with a warning, and indices do not count them.
    ///
    /// # Errors
    /// If the file is faulty, a row does not fit the header or is a polygon, or there is no data row.
    pub fn parse(source: &Source) -> Result<Self, InputError> {
        Self::parse_with_gaps(source)?.of_points()
    }

    pub(super) fn of_points(self) -> Result<Self, InputError> {
        let table = self.without_empty_features()?;
        match table.rows().find(|&row| table.is_polygon(row)).filter(|_| table.uses_geometry()) {
            Some(row) => {
                Err(table.row_error(row, "the geometry is a polygon, but must be a point"))
            }
            None => Ok(table),
        }
    }

    /// Like [`Self::parse`], but a polygon is a point inside it, with a warning.
    ///
    /// # Errors
    /// As for [`Self::parse`].
    pub fn parse_with_polygons(source: &Source) -> Result<Self, InputError> {
        let table = Self::parse_with_gaps(source)?.without_empty_features()?;
        if table.has_polygons() && table.uses_geometry() {
            table.warn("each polygon is taken for one point, well inside its largest part");
        }
        Ok(table)
    }

    /// Reads a table for its polygons and lines, if it has any.
    ///
    /// # Errors
    /// If the file is faulty.
    pub fn parse_shapes(source: &Source) -> Result<Self, InputError> {
        let mut table = formats::read(source, Wanted::Shapes)?;
        table.find_positions(Wanted::Shapes)?;
        Ok(table)
    }

    /// Reads a table of places. A row without a point or a polygon has empty coordinates.
    ///
    /// # Errors
    /// If the file is faulty, or all of its rows are lines.
    pub fn parse_with_gaps(source: &Source) -> Result<Self, InputError> {
        Self::read_places(source)?.with_gaps()
    }

    pub(super) fn read_places(source: &Source) -> Result<Self, InputError> {
        let mut table = formats::read(source, Wanted::Places)?;
        table.find_positions(Wanted::Places)?;
        Ok(table)
    }

    pub(super) fn with_gaps(self) -> Result<Self, InputError> {
        let table = self;
        table.identify_source();
        let Some(geometry) = table.geometry().filter(|_| table.uses_geometry()) else {
            return Ok(table);
        };
        let is_line =
            |&row: &usize| table.shape(row).is_some() && table.text(row, geometry[0]).is_empty();
        let lines = table.rows().filter(is_line).collect_vec();
        if lines.len() == table.rows().len() {
            return Err(table
                .row_error(0, "the geometry is a line, but a place must be a point or a polygon"));
        } else if let [first, ..] = lines[..] {
            let cause = format!(
                "a line is no place; there {}",
                match lines.len() {
                    1 => "is one".to_owned(),
                    count => format!("are {}", counted(count, "line")),
                }
            );
            table.source.warn(table.row_error(first, cause));
        }
        table.note_system_of(geometry);
        Ok(table)
    }

    pub(super) fn note_system_of(&self, geometry: [Column; 2]) {
        let system = self.system_of(geometry);
        if let Some(unknown) = system.as_ref().filter(|system| !system.is_known()) {
            self.warn(format!(
                "its coordinate system ({unknown}) is not known, so it is taken for a plane; name one with --crs, such as EPSG:4326 for degrees"
            ));
        }
        if !self.source.is_companion() {
            self.source.note_system(system);
        }
    }

    pub(super) fn is_polygon(&self, row: usize) -> bool {
        self.shape(row).is_some_and(|shape| !shape.polygons.is_empty())
    }

    /// Whether the positions are the geometries, and no properties that are chosen in their place.
    pub(super) fn uses_geometry(&self) -> bool {
        let chosen = ["x", "longitude"].into_iter().find(|name| self.is_chosen(name));
        let first = self.geometry().map(|columns| columns[0]);
        first.is_some() && chosen.is_none_or(|name| self.look_up(name).ok().flatten() == first)
    }

    fn without_empty_features(mut self) -> Result<Self, InputError> {
        let Some(geometry) =
            self.geometry().filter(|_| !self.is_chosen("x") && self.uses_geometry())
        else {
            return Ok(self);
        };
        let is_nowhere = |&row: &usize| {
            self.shape(row).is_none()
                && geometry.iter().all(|&column| self.cell(row, column).0.is_empty())
        };
        let nowhere = self.rows().filter(is_nowhere).collect_vec();
        if nowhere.len() == self.rows().len() {
            return Err(self.source.error("no feature has a geometry; to use properties, choose them with --columns x=TITLE,y=TITLE"));
        }
        if let Some(warning) = self.left_out(&nowhere, "no position").filter(|_| !self.counts_gaps)
        {
            self.source.warn(format!("{warning}; indices do not count these"));
            self.set_aside(|row| nowhere.binary_search(&row).is_err());
            self.uncounted = nowhere;
        }
        Ok(self)
    }

    /// The table of a text file or a sheet, whose records `data` are its rows.
    pub(super) fn new(
        source: &Source,
        origin: Origin,
        header: Header,
        cells: Rows,
        data: Vec<usize>,
        separator: Option<Separator>,
    ) -> Result<Self, InputError> {
        let table = Self::unchecked(source, origin, header, cells, data, separator);
        table.check_chosen_titles().map(|()| table)
    }

    fn unchecked(
        source: &Source,
        origin: Origin,
        header: Header,
        cells: Rows,
        data: Vec<usize>,
        separator: Option<Separator>,
    ) -> Self {
        let keys = header.titles.iter().map(|title| key(title)).collect_vec();
        let slot = |(at, key): (usize, &String)| {
            let is_index = ROW_NAMES.contains(&&**key) && (at == 0 || key.starts_with("__"));
            if is_index { Slot::Names(at) } else { Slot::Stored(at) }
        };
        Self {
            source: source.without_content(),
            slots: keys.iter().enumerate().map(slot).collect(),
            states: keys.iter().map(|_| ColumnState::default()).collect(),
            keys,
            has_types: false,
            geometries: None,
            system: None,
            is_degrees: false,
            features: None,
            guess: None,
            in_use: data.len(),
            counts_gaps: true,
            uncounted: Vec::new(),
            separator,
            origin,
            header,
            cells,
            data,
        }
    }

    /// The table of a frame. Its coordinates come first, and the features' ids last.
    pub(super) fn from_frame(source: &Source, frame: Frame) -> Result<Self, InputError> {
        let Frame { unit, titles, cells, geometries, system, id, .. } = frame;
        if cells.len() == 0 {
            return Err(source.error(format!("there are no {unit}s")));
        } else if source.reading().names().next().is_some() {
            return Err(source.error(
                "--columns names the columns of a file without a header, but this one has titles",
            ));
        }
        let header = Header::named(titles.iter().map(|title| title.trim().to_owned()).collect());
        let data = (0..cells.len()).collect();
        let mut table =
            Self::unchecked(source, Origin::new(source, unit), header, cells, data, None);
        table.has_types = true;
        if let Some(at) = id {
            table.header.titles.remove(at);
            table.keys.remove(at);
            table.slots.remove(at);
            table.states.remove(at);
            table.insert_column(table.width(), "id", Slot::Names(at));
        }
        if let Some(geometries) = geometries {
            let system = system.or_else(|| table.guess_system(&geometries));
            table.insert_geometries(0, geometries, system);
        }
        table.check_chosen_titles().map(|()| table)
    }

    /// Gives each row the geometry that was in one of its cells, with coordinates in two new columns.
    pub(super) fn append_geometries(&mut self, geometries: Geometries, system: Option<System>) {
        self.insert_geometries(self.width(), geometries, system);
    }

    fn insert_geometries(&mut self, at: usize, geometries: Geometries, system: Option<System>) {
        let stated = self.source.stated_system().filter(|_| !self.source.inherits_system());
        self.is_degrees =
            stated.unwrap_or(system.clone()).is_some_and(|system| system.is_degrees());
        for (axis, name) in if self.is_degrees { GLOBE } else { PLANE }.into_iter().enumerate() {
            self.insert_column(at + axis, name, Slot::Axis(axis));
        }
        self.data = (0..geometries.len()).collect();
        self.in_use = geometries.len();
        self.geometries = Some(geometries);
        self.system = system;
    }

    fn insert_column(&mut self, at: usize, name: &str, slot: Slot) {
        let title = unused_name(name, &self.titles().collect_vec());
        self.keys.insert(at, key(&title));
        self.header.titles.insert(at, title);
        self.slots.insert(at, slot);
        self.states.insert(at, ColumnState::default());
    }

    /// A further table need not have the columns that were chosen for the first.
    fn check_chosen_titles(&self) -> Result<(), InputError> {
        let is_lost = |(name, _): &(&str, &str)| {
            let usual = usual_name(name);
            !self.is_chosen(&usual) && !self.is_ignored(&usual)
        };
        match self.source.reading().choices().find(is_lost).filter(|_| !self.source.is_companion())
        {
            Some((_, title)) => Err(self.header_error(
                &format!("no column is named {}", quoted(title)),
                "the one that --columns chooses",
            )),
            None => Ok(()),
        }
    }

    /// An input is known by its positions, however they were saved.
    pub(super) fn identify_source(&self) {
        let titled = || Some(position_columns(self.titles(), &self.source)?.map(Column));
        let guessed = || self.guess.as_ref().map(|guess| guess.columns);
        let chosen = |name| self.look_up(name).ok().flatten().filter(|_| self.is_chosen(name));
        let columns = chosen("x").zip(chosen("y")).map(Into::into).or(self.geometry());
        let columns = columns.or_else(titled).or_else(guessed);
        let cells = self.rows().cartesian_product(columns.into_iter().flatten());
        let valued = cells.filter(|&(row, column)| self.has_value(row, column));
        self.source.identify(valued.filter_map(|(row, column)| self.number(row, column).ok()));
    }
}
