//! Separators, quotes, headers, and what stands around the data.

use crate::{reads, refuses, warns};

const ROWS: &str = "1 2 A | 3.5 4 B";

#[test]
fn separators_are_found() {
    for separator in [",", ";", "\t", " ", "|", ", ", " ; ", "   ", " \t "] {
        for end in ["", separator] {
            let file = format!("x_y_name{end}\n1_2_A{end}\n3.5_4_B{end}\n").replace('_', separator);
            reads(file, "", ROWS);
        }
    }
    reads("sep=;\nx;y;name\n1;2;A\n3.5;4;B\n", "", ROWS);
    refuses("sep=;\nx;y\n1;z\n", "", "line 3, column 2");
    reads("x;y;name\n1;2;a,b,c,d 5 6 7\n", "", "1 2 a,b,c,d 5 6 7");
    refuses("x;y\n1;2\n", "--separator comma", "no column is named \"x\"");
}

#[test]
fn quoted_cells() {
    reads("\"x\",\"y\",\"name\"\n\"1\",\"2\",\"a, \"\"b\"\"\nc\"\n", "", "1 2 a, \"b\"\nc");
    reads("x, y, name\n1, 2, \"Bonn, Stadt\" \n", "", "1 2 Bonn, Stadt");
    reads("x y name\n1 2 \"New York\"\n", "", "1 2 New York");
    reads("x,y,name\n1,2,5\" pipe\n3,4,\"Big\" Apple\n", "", "1 2 5\" pipe | 3 4 \"Big\" Apple");
    refuses("x,y,name\n1,2,\"a\nb\"\n3,z,c\n", "", "line 4, column 2");
    for swallowed in ["3,4,B\n", "3,4,\"B\"\n"] {
        refuses(
            format!("x,y,name\n1,2,\"A\n{swallowed}"),
            "",
            "line 2: a quotation mark is opened",
        );
    }
}

#[test]
fn titles_comments_and_empty_rows_are_no_data() {
    for file in [
        "Survey of 2024\n\nx,y,name\n1,2,A\n3.5,4,B\n",
        "Exported;3;12\nPosition;;Details\nx;y;name\n1;2;A\n;;\n  \n3.5;4;B\n;;\n",
        "# x,y\n// \"unclosed\nx,y,name\n1,2,A\n#7,8,C\n  # a remark, \"open\n3.5,4,B\n",
        "```csv\nx,y,name\n1,2,A\n3.5,4,B\n```\n",
        "# made with NumPy\n# x y name\n1 2 A\n3.5 4 B\n",
        "#x,y,name\n1,2,A\n3.5,4,B\n",
        "#,x,y,name\n1,1,2,A\n2,3.5,4,B\n",
        ",x,y,name\n0,1,2,A\n1,3.5,4,B\n",
        "x,y,name\n1,2,A\nx,y,name\n3.5,4,B\n",
    ] {
        reads(file, "", ROWS);
    }
    warns(
        "x,y,name\n1,2,A\n3.5,4,B\n4.5,6,Total\n",
        "",
        ROWS,
        "line 4: left out this row of totals",
    );
    reads("x,y,name\n1,2,A\n3.5,4,B\n5,5,Total\n", "", "1 2 A | 3.5 4 B | 5 5 Total");
}

#[test]
fn no_data_row_is_lost_in_silence() {
    refuses(
        "1,2,A\nx,y,name\n3.5,4,B\n",
        "",
        "line 1: this looks like data, but is above the header",
    );
    reads("1,2,A\nx,y,name\n3.5,4,B\n", "--header-line 2", "3.5 4 B");
    warns("name,x,y\n#1 Store,1,2\n", "", "1 2 #1 Store", "line 2: \"#1 Store\" is read as data");
    warns("name,x,y\n# C,7,8\nA,1,2\n", "", "1 2 A", "line 2: \"# C\" starts a comment");
    reads("name,x,y\n\"# C\",7,8\n", "", "7 8 # C");
    refuses("x,y\n#N/A,#N/A\n1,2\n", "", "line 2, column 1 (\"x\"): \"#N/A\" is not a number");
    refuses("1,oops\n3,4\n", "--columns x,y", "line 1, column 2");
    refuses("x,y\n1,5,2,5\n", "", "line 2: the row has 4 fields, but the header on line 1 has 2");
    refuses("x,y\n", "", "there are no data rows");
    refuses("# nothing\n", "", "nothing but comments");
}

#[test]
fn files_without_a_header() {
    warns(
        "1,2,A\n3.5,4,B\n",
        "",
        ROWS,
        "line 1: there is no header, so the columns are taken for x,y,name",
    );
    warns("1,5 2\n3 4\n", "", "1.5 2 | 3 4", "taken for x,y;");
    reads("A;2;1\nB;4;3,5\n", "--columns name,y,x", ROWS);
    reads("A;2;1\nB;4;3,5\n", "--columns x=3,y=2,name=1", ROWS);
    warns("2\n1 2\n3 4\n", "--columns x,y", "1 2 | 3 4", "line 1: left out 1 row above the data");
    refuses(
        "7,1,2\n9,3,4\n",
        "",
        "line 1: the file has no header; name its 3 columns with --columns",
    );
    refuses("1,5,A\n2,7,B\n3,1,C\n", "", "--columns");
}

#[test]
fn columns_by_other_names_or_by_choice() {
    reads(" LABEL ,note, Y , X \nA,,2,1\nB,?,4,3.5\n", "", ROWS);
    reads("Easting (m),Northing [m],City\n1,2,A\n3.5,4,B\n", "", ROWS);
    warns("lat,lng,name\n2,1,A\n4,3.5,B\n", "", ROWS, "\"lng\" is taken for x");
    reads(
        "A title\nOst,Nord,Ort,x\n1,2,A,0\n3.5,4,B,0\n",
        "--columns x=ost,y=Nord --columns label=Ort",
        ROWS,
    );
    reads("x,y\n1,2\n", "--columns x=y,y=x", "2 1");
    refuses("x,y\n1,2\n", "--columns x=y", "one column is both x and y");
    refuses("x,y\n1,2\n", "--columns x=east", "line 1: no column is named \"east\"");
    refuses("a,b\n1,2\n", "", "--columns x=TITLE");
    refuses(
        "x,y,X\n1,2,3\n",
        "",
        "two columns are named \"x\"; choose one with --columns x=1 or x=3",
    );
    reads("x,y,X\n1,2,3\n", "--columns x=3", "3 2");
}

#[test]
fn sizes_past_the_limits_are_refused() {
    reads(format!("x,y{}\n1,2\n", ",a".repeat(16_382)), "", "1 2");
    refuses(
        format!("x,y{}\n1,2\n", ",a".repeat(16_383)),
        "--separator comma",
        "line 1: the table has more than 16384 columns",
    );
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(1_000_000_001).unwrap();
    let error = planopt_tables::input::Source::read(file.path()).err().unwrap();
    assert!(error.to_string().ends_with("the file is larger than 1 GB, which is the limit"));
}
