//! Certificates, each checked against the input that it states.
#![no_main]

use convex_partition::{Decimal, Instance};
use itertools::Itertools;
use planopt_kernel::certificate::{Certificate, Claim, Color, Input, Problem, check};

/// With more points, listing the polygons would take the fuzzer's time.
const MAX_POINTS: usize = 12;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(certificate) = Certificate::from_json(bytes) else { return };
    let points = certificate.input.points();
    if points.len() > MAX_POINTS {
        return;
    }
    let color = |point: &[i128; 2]| Some(if point[0] % 2 == 0 { Color::Blue } else { Color::Red });
    let colors = points.iter().map(color).collect_vec();
    let _ = check(&Input::new(Problem::Quadrangulation, points, None, Some(&colors)), &certificate);
    // A triangulation is a convex partition, and has fewer faces than this.
    let input = Input::new(Problem::ConvexPartition, points, None, None);
    let whole = |number| Decimal::new(number, 0);
    let verdict = check(&input, &certificate);
    if let Ok(claim) = verdict
        && Instance::new(&points.iter().map(|point| point.map(whole)).collect_vec()).is_ok()
    {
        assert!(matches!(claim, Claim::AtLeast(least) if least as usize <= 2 * points.len()));
    }
});
