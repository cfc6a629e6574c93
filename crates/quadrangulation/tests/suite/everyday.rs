//! Files as users bring them: each gives its right result, or advice that leads to it.

use planopt_conformance::Sandbox;

use crate::BINARY;

fn sandbox() -> Sandbox {
    Sandbox::with_everyday_files(BINARY)
}

#[test]
fn a_grid_that_rounding_has_bent_gets_a_warning() {
    let sandbox = sandbox();
    sandbox.run("solve grid_rot.csv").fails_with(3, "nearly collinear");
    for (angle, decimals, is_bent) in [(0.4, 4, true), (1.1, 8, true), (0.0, 4, false)] {
        let (sin, cos) = f64::sin_cos(angle);
        let point = |at: i32| {
            let [x, y] = [at / 5, at % 5].map(|step| 1.5 * f64::from(step));
            format!("{:.decimals$},{:.decimals$}\n", x * cos - y * sin, x * sin + y * cos)
        };
        let run =
            sandbox.pipe("solve -", &format!("x,y\n{}", (0..25).map(point).collect::<String>()));
        assert_eq!(run.stderr.contains("nearly collinear"), is_bent, "{run}");
    }
}

#[test]
fn a_reason_counts_the_rows_that_are_left_out() {
    let sandbox = sandbox();
    let points = "0,0\n9,0\n9,9\n0,9\n4,3\n";
    let marked = |gaps: &str| {
        let file =
            sandbox.pipe("solve - -o -", &format!("x,y\n{gaps}{points}")).ends_with(3).json();
        file["reason_points"]
            .as_array()
            .unwrap()
            .iter()
            .map(|point| point.as_u64().unwrap())
            .collect::<Vec<_>>()
    };
    let plain = marked("");
    assert!(!plain.is_empty());
    assert_eq!(marked("NA,1\n1,\n"), plain.iter().map(|point| point + 2).collect::<Vec<_>>());
}

#[test]
fn a_reason_has_the_users_names() {
    let points = "name,x,y\nA,0,0\nB,9,0\nC,9,9\nD,0,9\nE,4,3\n";
    let run = sandbox().pipe("solve -", points).ends_with(3);
    let reason = run.stdout.lines().find(|line| line.starts_with("reason")).unwrap();
    assert!(reason.contains("point \"") && !reason.contains(char::is_numeric), "{run}");
}

#[test]
fn a_large_grid_gets_its_cells() {
    let file = sandbox().solve("grid_big.csv").proves(0).json();
    assert_eq!(file["quadrangles"].as_array().unwrap().len(), 576);
}

#[test]
fn a_large_grid_with_colours_gets_a_mesh_and_the_bound_of_its_boundary() {
    let point = |at: usize| {
        let (x, y) = (at / 24, at % 24);
        let is_wrong = [(0, 3), (9, 9), (15, 4)].contains(&(x, y));
        format!("{},{},{}\n", 3 * x + y, 7 * y, (x + y + usize::from(is_wrong)) % 2)
    };
    let points: String = (0..24 * 24).map(point).collect();
    let file = sandbox().write("in.csv", format!("x,y,color\n{points}")).solve("in.csv").json();
    assert!(file["objective"] == 3.0 && file["bound"] == 1.0, "{}", file["objective"]);
}

#[test]
fn points_in_convex_position_get_the_fewest_flips() {
    for count in [200, 2000] {
        let point = |at: i64| format!("{at},{},{}\n", at * at, (at + i64::from(at % 10 == 0)) % 2);
        let points: String = (0..count).map(point).collect();
        sandbox()
            .write("in.csv", format!("x,y,color\n{points}"))
            .solve("in.csv")
            .proves(count as f64 / 10.0);
    }
}
