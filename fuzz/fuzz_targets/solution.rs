//! The fields of solution files that hold exact numbers or indices, and the checkers that take them.
#![no_main]

use planopt_kernel::exact::Decimal;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some(file) = planopt_fuzz::source("out.json", bytes, &Default::default()) else { return };
    if let (Ok(options), Ok(solution)) = (file.json(), file.json()) {
        let boxes = [[0, 0, 2, 1], [1, 0, 2, 1]].map(|row| row.map(Decimal::from));
        let instance = point_labeling::Instance::new(&boxes).unwrap();
        let _ = point_labeling::verify(&instance, &options, &solution);
    }
    if let (Ok(options), Ok(solution)) = (file.json(), file.json()) {
        let disks = [[0, 0, 2], [1, 0, 2], [0, 1, 2]].map(|row| row.map(Decimal::from));
        let instance = symbol_maps::Instance::new(&disks).unwrap();
        let _ = symbol_maps::verify(&instance, &options, &solution);
    }
    if let Ok(solution) = file.json() {
        let points = [[0, 0], [4, 0], [0, 4], [1, 1]].map(|row| row.map(Decimal::from));
        let instance = convex_partition::Instance::new(&points).unwrap();
        // The only convex partition joins the inner point to all three corners.
        if let Ok(faces) = convex_partition::verify(&instance, &Default::default(), &solution) {
            assert_eq!(faces, 3.0);
        }
    }
});
