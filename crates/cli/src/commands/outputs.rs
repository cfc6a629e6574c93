//! The content of each kind of output file.

use crate::Tool;
use crate::failure::Failure;
use crate::output::Format;
use crate::picture::to_png;
use crate::solution_file::SolutionFile;

/// The formats that `solve` writes for a tool. The first is that of `-o -`.
pub fn formats<T: Tool>() -> &'static [Format] {
    let all = &[Format::Json, Format::Svg, Format::Png, Format::Csv, Format::GeoJson];
    if T::WRITES_RECORDS { all } else { &all[..3] }
}

pub fn content<T: Tool>(
    format: Format,
    tool: &T,
    file: &SolutionFile<T>,
) -> Result<Vec<u8>, Failure> {
    let records = || {
        tool.records(file.solution.as_ref())
            .ok_or_else(|| Failure::Bug("the input has no table".into()))
    };
    Ok(match format {
        Format::Json => file.to_json()?.into(),
        Format::Svg => file.to_svg(tool).into(),
        Format::Png => to_png(&file.to_svg(tool))
            .map_err(|cause| Failure::Bug(format!("the picture cannot be drawn: {cause}")))?,
        Format::Csv if let Some(all) = tool.polygons(file.solution.as_ref()) => {
            crate::polygons::to_csv(&all).into()
        }
        Format::GeoJson if let Some(all) = tool.polygons(file.solution.as_ref()) => {
            crate::polygons::to_geojson(&all).into()
        }
        Format::Csv => records()?
            .to_csv()
            .map_err(|cause| Failure::Bug(format!("the table is not CSV: {cause}")))?,
        Format::GeoJson => records()?.to_geojson().into(),
    })
}
