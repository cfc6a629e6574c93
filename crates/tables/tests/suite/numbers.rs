//! Notations of numbers, and those that have two readings.

use crate::{reads, refuses, warns};

#[test]
fn every_notation() {
    for (text, value) in [
        ("12,5", "12.5"),
        (",5", "0.5"),
        ("0,125", "0.125"),
        ("1234,567", "1234.567"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
        ("1,234,567", "1234567"),
        ("1.234.567", "1234567"),
        ("1 234,5", "1234.5"),
        ("1\u{a0}234\u{a0}567", "1234567"),
        ("1\u{202f}234.5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("1,5E+03", "1500"),
        ("1.234e2", "123.4"),
        ("\u{2212}2,5e\u{2212}1", "-0.25"),
        ("\u{2013}7", "-7"),
        ("+3.", "3"),
    ] {
        reads(format!("x;y\n{text};0\n"), "", &format!("{value} 0"));
        reads(format!("x,y\n\"{text}\",0\n"), "", &format!("{value} 0"));
    }
}

#[test]
fn every_digit_is_kept() {
    reads(
        "x,y\n5712345.678,1e-9\n0.30000000000000004,-1.2345678901234567e-05\n",
        "",
        "5712345.678 0.000000001 | 0.30000000000000004 -0.000012345678901234567",
    );
}

#[test]
fn what_is_no_number_is_refused() {
    for text in [
        "NaN",
        "inf",
        "-Infinity",
        "n/a",
        "12 5",
        "1,23,4",
        "1.2.3",
        "1 234'567",
        "(5)",
        "5-",
        "5%",
        "1e",
        "30s",
        "0x10",
    ] {
        refuses(
            format!("x;y\n1;2\n3;{text}\n"),
            "",
            &format!("in, line 3, column 2 (\"y\"): \"{text}\" is not a number"),
        );
    }
    refuses("x,y\n1,\n2,3\n", "", "line 2, column 2 (\"y\"): the number is missing");
    refuses("x,y\n1,1e400\n", "", "outside the supported range");
    refuses(format!("x,y\n1,0.{}\n", "1".repeat(50)), "", "more than 36 significant digits");
}

#[test]
fn three_digits_follow_their_column_and_then_the_others() {
    reads("x;y\n1,234;0\n2,5;0\n", "", "1.234 0 | 2.5 0");
    reads("x;y\n1,234;0\n2.5;0\n", "", "1234 0 | 2.5 0");
    reads("x;y\n1.234;0\n1.000.000;0\n", "", "1234 0 | 1000000 0");
    reads("x;y\n1,234;2,5\n", "", "1.234 2.5");
    warns(
        "x;y\n1.234;2,5\n",
        "",
        "1234 2.5",
        "read \"1.234\" as 1234; if that is wrong, use --decimal point",
    );
    reads("x,y,tags\n1.234,5.250,\"1,2\"\n", "", "1.234 5.25");
    warns("x;y\n1.234;5.250\n", "", "1.234 5.25", "--decimal comma");
    warns("lon;lat\n2,340;48,860\n", "", "2.34 48.86", "is taken for x");
}

#[test]
fn two_readings_need_the_flag() {
    for (file, point, comma) in [
        ("x;y\n1,234;5\n", "1234 5", "1.234 5"),
        ("x,y\n\"1,234\",5\n", "1234 5", "1.234 5"),
        ("x;y\n12.500;1\n850;2\n", "12.5 1 | 850 2", "12500 1 | 850 2"),
        ("x;y;depth\n1.234;5;0,5\n", "1.234 5", "1234 5"),
    ] {
        refuses(file, "", "in, line 2, column 1 (\"x\"): ");
        refuses(file, "", "with --decimal comma; say which");
        reads(file, "--decimal point", point);
        reads(file, "--decimal comma", comma);
    }
    refuses(
        "x;y\n1.5;0\n2,5;0\n",
        "",
        "line 3, column 1 (\"x\"): \"2,5\" and \"1.5\" (line 2) have different decimal marks",
    );
    refuses("x;y\n1.5;0\n", "--decimal comma", "\"1.5\" is not a number with --decimal comma");
}
