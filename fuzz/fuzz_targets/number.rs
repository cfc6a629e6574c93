//! Numbers, held against the standard library's reading, and amounts of memory.
#![no_main]

use planopt_fuzz as _;
use planopt_kernel::exact::Decimal;
use planopt_kernel::search::Bytes;
use planopt_tables::input::Mark;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = text.parse::<Bytes>();
    for (mark, sign) in [(Mark::Point, '.'), (Mark::Comma, ',')] {
        let Ok(number) = mark.parse(text) else { continue };
        let plain = |letter: char| match letter {
            '0'..='9' | 'e' | 'E' | '+' => Some(letter),
            '-' | '\u{2212}' | '\u{2013}' => Some('-'),
            _ => (letter == sign).then_some('.'),
        };
        let expected: f64 = text.chars().filter_map(plain).collect::<String>().parse().unwrap();
        assert_eq!(number.to_string().parse(), Ok(expected));
        assert_eq!(number.to_string().parse::<Decimal>(), Ok(number));
    }
});
