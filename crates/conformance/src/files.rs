//! The promises about input files that all six tools keep. Each method is one test.

use rust_xlsxwriter::Workbook;
use serde_json::{Value, json};

use crate::{Contract, Sandbox};

impl Contract {
    /// However the table is saved, the answer is the same, and `verify` reads it as `solve` did.
    pub fn reads_files_as_people_save_them(&self) {
        let sandbox = self.sandbox();
        let (plain, expected) = (sandbox.read("in.csv"), answer(&sandbox, "in.csv", ""));
        let (header, body) = plain.split_once('\n').unwrap();
        let european = plain.replace(',', ";").replace('.', ",").replace('\n', ";\r\n");
        let european = format!("sep=;\r\nMesures d'été\r\n\r\n{european};;;\r\n");
        let latin = european.chars().map(|letter| letter as u8).collect::<Vec<_>>();
        let tabs = format!("\u{feff}{}", plain.to_uppercase().replace(',', "\t"));
        let renamed = header.replacen("x,y", "Ost,Nord", 1);
        for (name, content, flags) in [
            ("excel.csv", latin, "--decimal comma".to_owned()),
            (
                "unicode.txt",
                tabs.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                String::new(),
            ),
            ("numpy.txt", format!("# {plain}").replace(',', " ").into(), String::new()),
            ("bare.csv", body.into(), format!("--columns {header}")),
            ("renamed.csv", format!("{renamed}\n{body}").into(), "--columns x=ost,y=nord".into()),
            ("features.json", features(&plain).into(), "--columns x=x,y=y".into()),
            ("book.xlsx", workbook(&plain), "--sheet Data".into()),
        ] {
            assert_eq!(answer(sandbox.write(name, content), name, &flags), expected, "{name}");
        }
        sandbox
            .run("solve in.csv --columns altitude=x")
            .fails_with(2, "\"altitude\", but none is read");
    }

    /// Rows without a position are left out, and the indices of the solution count them.
    pub fn counts_the_rows_that_it_leaves_out(&self) {
        let sandbox = self.sandbox();
        let plain = sandbox.read("in.csv");
        let lines: Vec<_> = plain.lines().collect();
        let x = lines[0].split(',').position(|title| title == "x").unwrap();
        let gap = |line: &str, axis: usize, mark: &str| {
            let mut cells: Vec<_> = line.split(',').collect();
            cells[x + axis] = mark;
            cells.join(",")
        };
        let (first, last) = (lines[1], lines[lines.len() - 1]);
        let gaps = [gap(first, 0, "NA"), gap(first, 1, ""), gap(last, 1, "-Inf")].join("\n");
        sandbox.write("gaps.csv", format!("{}\n{gaps}\n{}\n", lines[0], lines[1..].join("\n")));
        let whole = sandbox.solve("in.csv").json();
        let run = sandbox.solve("gaps.csv -o out.csv -o out.geojson -o out.svg");
        let mut gapped = run.warns("left out 3 rows with no position, from line 2 on").json();
        assert_eq!(gapped["objective"], whole["objective"]);

        // The same solution is another where the indices do not count those rows.
        gapped["input_checksum"].take();
        sandbox.pipe("verify in.csv -", &gapped.to_string()).ends_with(1);
    }

    /// A solution for one input is not taken for that of another.
    pub fn knows_a_solution_for_another_input(&self) {
        let sandbox = self.sandbox();
        sandbox.run("solve in.csv -o out.json").ends_with(0);
        sandbox.run("generate --seed 5 -o other.csv").ends_with(0);
        for command in ["verify other.csv out.json", "render other.csv out.json -o out.svg"] {
            sandbox
                .run(command)
                .fails_with(1, "out.json was made for another input than other.csv");
        }
    }
}

/// The status, the value and the input's checksum, once `verify` has accepted them.
fn answer(sandbox: &Sandbox, name: &str, flags: &str) -> [String; 3] {
    sandbox.run(&format!("solve {name} {flags} --threads 1 -o out.json")).ends_with(0);
    sandbox.run(&format!("verify {name} out.json")).ends_with(0);
    let file = sandbox.json("out.json");
    ["status", "objective", "input_checksum"].map(|field| file[field].to_string())
}

/// GeoJSON with every cell as a string among the properties.
fn features(csv: &str) -> String {
    let (header, body) = csv.split_once('\n').unwrap();
    let feature = |line: &str| {
        let properties: Value = header.split(',').zip(line.split(',')).collect();
        json!({"type": "Feature", "geometry": null, "properties": properties})
    };
    format!(
        "\u{feff}{}",
        json!({"type": "FeatureCollection", "features": body.lines().map(feature).collect::<Value>()})
    )
}

fn workbook(csv: &str) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().set_name("Data").unwrap();
    for (line, row) in csv.lines().zip(0..) {
        for (cell, column) in line.split(',').zip(0..) {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) => sheet.write(row, column, cell),
            }
            .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}
