//! Files as users bring them: each gives its right result, or advice that leads to it.

use planopt_conformance::Sandbox;

use crate::BINARY;

fn sandbox() -> Sandbox {
    Sandbox::with_everyday_files(BINARY)
}

fn size(sandbox: &Sandbox, arguments: &str) -> usize {
    let file = sandbox.solve(arguments).json();
    file["islands"].as_array().unwrap().iter().map(|island| island.as_array().unwrap().len()).sum()
}

#[test]
fn a_header_of_numbers_is_no_point() {
    let sandbox = sandbox();
    for flags in [
        "--columns id,x,y,color --class 1",
        "",
        "--columns x=0,y=1,color=target",
        "--columns x=2,y=3,color=4",
    ] {
        assert_eq!(size(&sandbox, &format!("pandas.csv {flags}")), 6, "{flags}");
        sandbox.solve(&format!("pandas.csv {flags}")).proves(3);
    }
    sandbox.write("in.csv", "0,1,species\n0.5,0.5,a\n1.5,2.5,b\n2.5,0.25,a\n");
    assert_eq!(size(&sandbox, "in.csv --class a"), 3);
    sandbox.write("in.csv", "color,2019,2021\na,1,1\nb,2,5\na,7,3\n");
    sandbox.solve("in.csv --columns color,x,y --class a").warns("--header-line 1");
    sandbox.write("in.csv", "0,1,2\n0.5,0.5,1\n1.5,2.5,2\n2.5,0.25,1\n");
    let advice = sandbox.solve("in.csv").advice("--header-line");
    assert_eq!(size(&sandbox, &format!("in.csv --columns x,y,color {advice}")), 3);
}

#[test]
fn tables_of_r_and_of_embeddings() {
    let sandbox = sandbox();
    sandbox
        .solve("r_table.tsv")
        .proves(6)
        .warns("the first field of each row is taken for its name");
    let run = sandbox.solve("seurat.csv").proves(6);
    run.warns("\"UMAP_1\" and \"UMAP_2\" are taken for x and y")
        .warns("\"batch\" is taken for the classes");
}

#[test]
fn the_output_keeps_the_system_and_says_so() {
    let sandbox = sandbox();
    let run = sandbox.run("solve putm.geojson -o out.geojson").ends_with(0);
    assert!(run.stdout.contains("EPSG:32631"), "{run}");
    assert_eq!(
        sandbox.json("out.geojson")["crs"]["properties"]["name"],
        "urn:ogc:def:crs:EPSG::32631"
    );
}

#[test]
fn classes_that_may_be_mistakes_get_a_warning() {
    let sandbox = sandbox();
    sandbox.solve("case.csv --class Tumor").warns("\"tumor\" is another class than \"Tumor\"");
    sandbox.write("in.csv", sandbox.read("case.csv").replace("tumor", "NA"));
    let advice = sandbox
        .solve("in.csv --class Tumor")
        .warns("\"NA\" is taken for a class")
        .advice("--missing");
    assert_eq!(size(&sandbox, &format!("in.csv --class Tumor {advice}")), 5);
    assert_eq!(size(&sandbox, "in.csv --class Tumor --missing=none"), 6);
    sandbox.solve("in.csv").proves(2).warns("left out 1 row with no class");
}

#[test]
fn counts_that_settle_the_result_get_a_warning() {
    let sandbox = sandbox();
    for file in ["imb_apart.csv", "imb_mixed.csv"] {
        sandbox
            .solve(file)
            .proves(80)
            .warns("the counts alone settle the result at 80")
            .warns("use --balanced");
    }
    assert!(!sandbox.solve("seurat.csv").stderr.contains("counts alone"));
}

#[test]
fn balanced_classes_that_lie_apart_score_far_above_mixed_ones() {
    let sandbox = sandbox();
    assert_eq!(sandbox.solve("imb_apart.csv --balanced").proves(1).stderr, "");
    assert_eq!(sandbox.solve("imb_mixed.csv --balanced").proves(11.0 / 30.0).stderr, "");
}
