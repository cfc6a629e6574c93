//! Random tables, saved in random ways.

use itertools::Itertools;
use planopt_conformance::seeded;
use planopt_kernel::exact::Decimal;
use planopt_tables::wording::grouped;
use proptest::prelude::*;
use proptest::sample::select;

use crate::read;

type Row = (Decimal, Decimal, String);

/// A way to save a table.
#[derive(Clone, Debug)]
struct Style {
    separator: u8,
    /// The decimal mark, and what separates thousands.
    marks: (&'static str, &'static str),
    minus: &'static str,
    quotes_all: bool,
    line_end: &'static str,
    preamble: &'static str,
    order: Vec<usize>,
    is_utf16: bool,
}

fn rows() -> impl Strategy<Value = Vec<Row>> {
    let mantissa = || prop_oneof![-20i64..20, -99_999i64..99_999, any::<i64>()];
    let number =
        || (mantissa(), -5..2).prop_map(|(digits, power)| Decimal::new(digits.into(), power));
    prop::collection::vec(
        (number(), number(), "[a-zé東=\"]([a-z0-9 ,;\t|\"\n#]{0,6}[a-z\"])?"),
        1..6,
    )
}

fn styles() -> impl Strategy<Value = Style> {
    let marks =
        vec![(".", ""), (".", ","), (".", "'"), (",", ""), (",", "."), (",", "\u{a0}"), (",", " ")];
    let preambles = vec!["", "\u{feff}", "Results, final; 2024\n\n", "# x y\n"];
    (
        (select(&b",;\t |"[..]), select(marks), select(vec!["-", "\u{2212}"]), any::<bool>()),
        (
            select(vec!["\n", "\r\n", "\r"]),
            select(preambles),
            Just(vec![0, 1, 2]).prop_shuffle(),
            any::<bool>(),
        ),
    )
        .prop_map(
            |((separator, marks, minus, quotes_all), (line_end, preamble, order, is_utf16))| {
                Style { separator, marks, minus, quotes_all, line_end, preamble, order, is_utf16 }
            },
        )
}

fn saved(rows: &[Row], style: &Style) -> Vec<u8> {
    let quoting =
        if style.quotes_all { csv::QuoteStyle::Always } else { csv::QuoteStyle::Necessary };
    let mut writer = csv::WriterBuilder::new()
        .delimiter(style.separator)
        .quote_style(quoting)
        .from_writer(Vec::from(style.preamble));
    let number = |number: &Decimal| {
        let text = grouped(*number).replace(',', "_").replace('.', style.marks.0);
        text.replace('_', style.marks.1).replace('-', style.minus)
    };
    let cells = rows.iter().map(|(x, y, name)| [number(x), number(y), name.clone()]);
    for cells in [["X", "y", "Name"].map(String::from)].into_iter().chain(cells) {
        writer.write_record(style.order.iter().map(|&column| &cells[column])).unwrap();
    }
    let text =
        String::from_utf8(writer.into_inner().unwrap()).unwrap().replace('\n', style.line_end);
    if style.is_utf16 {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else {
        text.into()
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_table_is_read_right_or_the_flag_is_named(rows in rows(), style in styles()) {
        // Between spaces, a tab separates too, and the writer would not quote it.
        let rows = rows.into_iter().map(|(x, y, name)| (x, y, if style.separator == b' ' { name.replace('\t', " ") } else { name })).collect_vec();
        let expected = rows.iter().map(|(x, y, name)| format!("{x} {y} {name}")).join(" | ");
        let (bytes, flag) = (saved(&rows, &style), format!("--decimal {}", style.marks.0));
        prop_assert_eq!(read(&bytes, &flag), Ok((expected.clone(), vec![])));
        match read(&bytes, "") {
            Ok((found, _)) if found == expected => {}
            // Between commas or spaces, and with nothing against it, 1.234 has a decimal point.
            Ok(_) if style.marks == (",", ".") && !b";\t".contains(&style.separator) => {
                prop_assert!(rows.iter().all(|(x, y, _)| x.exponent() >= 0 && y.exponent() >= 0 ));
            }
            Ok((_, warnings)) => prop_assert!(warnings.concat().contains("--decimal")),
            Err(error) => prop_assert!(error.to_string().contains("--decimal"), "{error}"),
        }
    }

    #[test]
    fn a_damaged_table_is_read_or_refused_with_its_name(
        rows in rows(),
        style in styles(),
        damage in prop::collection::vec((any::<prop::sample::Index>(), select(&b"\0\n\",;#.e- \xff\xc3{"[..])), 1..4),
    ) {
        let mut bytes = saved(&rows, &style);
        damage.into_iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = byte);
        match read(&bytes, "") {
            Ok((found, _)) => prop_assert!(!found.is_empty()),
            Err(error) => prop_assert!(error.to_string().starts_with("in") && !error.to_string().contains('\x1b')),
        }
    }
}
