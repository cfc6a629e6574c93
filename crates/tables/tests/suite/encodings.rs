//! Encodings and line ends.

use planopt_kernel::geometry::Color;
use planopt_tables::input::{Classes, Table};

use crate::{reads, refuses, source, warns};

const FILE: &str = "x,y,name\n1,2,Köln\n3,4,São Tomé\n";
const ROWS: &str = "1 2 Köln | 3 4 São Tomé";

#[test]
fn unicode_with_or_without_a_mark() {
    for mark in ["", "\u{feff}"] {
        let text = format!("{mark}{FILE}");
        reads(&text, "", ROWS);
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            reads(text.encode_utf16().flat_map(order).collect::<Vec<_>>(), "", ROWS);
        }
    }
}

#[test]
fn any_line_ends() {
    for end in ["\r\n", "\r", "\r\r\n"] {
        reads(FILE.replace('\n', end), "", ROWS);
        refuses("x,y\n1,2\n3,z\n".replace('\n', end), "", "in, line 3, column 2");
    }
    reads(FILE.trim_end(), "", ROWS);
    reads(format!("{FILE}\x1a"), "", ROWS);
}

#[test]
fn windows_1252_is_a_guess_that_is_told() {
    let bytes = b"x,y,name\n1,2,K\xf6ln\n3,4,S\xe3o Tom\xe9\n";
    warns(bytes, "", ROWS, "in, line 2: read \"Köln\" as Windows-1252");
    reads(bytes, "--encoding cp1252", ROWS);
}

#[test]
fn other_code_pages_need_their_name() {
    for (name, encoding, text) in [
        (&b"\xcc\xee\xf1\xea\xe2\xe0"[..], "windows-1251", "Москва"),
        (b"Wroc\xb3aw", "cp1250", "Wrocław"),
        (b"\xb1\xb1\xbe\xa9", "gbk", "北京"),
        (b"\x93\x8c\x8b\x9e", "cp932", "東京"),
    ] {
        let bytes = [b"x,y,name\n1,2,", name, b"\n"].concat();
        refuses(&bytes, "", "in, line 2: ");
        refuses(&bytes, "", "--encoding");
        reads(&bytes, &format!("--encoding {encoding}"), &format!("1 2 {text}"));
    }
}

#[test]
fn what_is_no_text_is_named() {
    refuses(
        [FILE.as_bytes(), b"5,6,M\xfcnster\n"].concat(),
        "",
        "line 4: \"M\u{fffd}nster\" is not UTF-8",
    );
    refuses("x,y\n1,2\0\n3,4\n", "", "line 2: this is not text");
    refuses(b"\x1f\x8b\x08\0", "", "the archive is damaged");
    for empty in ["", "\u{feff}", " \n\n"] {
        refuses(empty, "", "in: the file is empty");
    }
}

#[test]
fn accents_are_the_same_in_either_form() {
    let source = source(
        "x,y,Cate\u{301}gorie\n0,0,grün\n1,0,weiß\n2,0,gru\u{308}n\n",
        "--columns colour=catégorie",
    );
    let table = Table::parse(&source.unwrap()).unwrap();
    let [column] = table.columns(["color"]).unwrap();
    assert_eq!(
        Classes::read(&table, column).unwrap().colors(),
        [Color::Red, Color::Blue, Color::Red]
    );
}
