//! No text makes the reader panic, and what is read prints in every format as text that reads back the same.

#![no_main]

use std::time::Duration;

use bezout::{Control, Format, MultiPoly, Rationals, Series};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let limits =
        Control::new().threads(1).max_memory(1 << 20).max_digits(3000).timeout(Duration::from_millis(20));
    if let Ok(f) = limits.run(|| MultiPoly::parse(Rationals, text)) {
        for format in [Format::Text, Format::Python, Format::Mathematica, Format::Latex] {
            let printed = f.format(format).unwrap();
            assert_eq!(MultiPoly::parse(Rationals, &printed).as_ref(), Ok(&f), "{printed}");
        }
    } else if let Ok(series) = limits.run(|| Series::parse(Rationals, text, 4)) {
        assert_eq!(series.to_string().parse(), Ok(series));
    }
});
