//! A run as a library call.

use std::sync::atomic::Ordering;

use symbol_maps::run::{Answer, Error, Event, Format, Frame, Input, Job};
use symbol_maps::{Objective, Status, SymbolMaps};

fn towns() -> Frame {
    let mut frame = Frame::new("towns", ["lon", "lat", "people", "zip"]);
    for (lon, people, zip) in [
        (10.0, Some(900), "01067"),
        (10.01, Some(400), "20095"),
        (10.5, None, "1"),
        (11.0, Some(1), "2"),
    ] {
        frame.push([lon.into(), 50.0.into(), people.into(), zip.into()]).unwrap();
    }
    frame
}

#[test]
fn a_table_in_memory_gives_what_its_file_gives() {
    let mut warnings = Vec::new();
    let mut job = Job::<SymbolMaps>::new(towns().into(), &["--value", "people"]).unwrap();
    job.flags.options.objective = Objective::Min;
    let run = job.run(|event| {
        if let Event::Warning(warning) = event {
            warnings.push(warning.to_owned());
        }
    });
    let answer = run.unwrap().answer;
    assert_eq!(answer.status(), Status::Optimal);
    assert_eq!(warnings, ["towns: left out 1 row with no value, from row 3 on"]);
    assert!(answer.content(Format::Png).unwrap().starts_with(b"\x89PNG"));
    let features = String::from_utf8(answer.content(Format::GeoJson).unwrap()).unwrap();
    assert!(features.contains(r#""people":400,"zip":"20095""#), "{features}");

    let file =
        Input::bytes("towns.csv", "lon,lat,people\n10,50,900\n10.01,50,400\n10.5,50,\n11,50,1\n");
    let stored = Input::bytes("out.json", answer.content(Format::Json).unwrap());
    let again = Answer::<SymbolMaps>::open(file, stored, None, |event| panic!("{event:?}"));
    assert_eq!(again.unwrap().objective(), answer.objective());
}

#[test]
fn errors_are_values_and_the_caller_can_stop_the_search() {
    let wrong = Job::<SymbolMaps>::new(towns().into(), &["--size", "-1"]);
    assert!(matches!(wrong, Err(Error::Usage(cause)) if cause.contains("--size")));
    let job = Job::<SymbolMaps>::new(towns().into(), &["--value", "height"]).unwrap();
    assert!(matches!(job.run(|_| ()), Err(Error::Input(_))));

    let crowd: String = (0..3000)
        .map(|at| format!("{},{},{}\n", at * 37 % 101, at * 53 % 103, 20 + at % 7))
        .collect();
    let mut job =
        Job::<SymbolMaps>::new(Input::bytes("crowd.csv", format!("x,y,r\n{crowd}")), &[]).unwrap();
    job.limits.time = std::time::Duration::MAX;
    let stop = job.limits.stop.clone();
    let run = job.run(|event| {
        if matches!(event, Event::Progress(progress, _) if progress.value.is_some()) {
            stop.store(true, Ordering::Relaxed);
        }
    });
    assert_eq!(run.unwrap().answer.status(), Status::Feasible);
}
