//! Reads what people type into a field. An error is the sentence to show beside it.

use std::ops::RangeInclusive;

use super::Format;
use crate::import::cell::number::{self, Number};
use crate::measure::Confidence;
use crate::report::reconcile::Typed;

type Entry<T> = Result<T, String>;

const NOT_A_NUMBER: &str = "This is not a number.";

fn finite(value: f64) -> Entry<f64> {
    Some(value).filter(|value| value.is_finite()).ok_or_else(|| NOT_A_NUMBER.to_owned())
}

fn read(text: &str) -> Entry<Number> {
    let complaint = || if text.trim().is_empty() { "Type a number." } else { NOT_A_NUMBER }.to_owned();
    number::read(text.trim().trim_end_matches(',')).ok_or_else(complaint)
}

/// Whether it is written in percent or in basis points.
pub fn is_percentage(text: &str) -> bool {
    text.contains('%') || text.contains("bp")
}

impl Format {
    /// `1 000 000`, `1.5m`, `0,99`, `1/3`, `100 x 30`. The locale decides only what reads both ways, such as `1,500`.
    pub fn read_number(&self, text: &str) -> Entry<f64> {
        let Some((left, right)) = text.split_once(['/', '*', '×', 'x']).filter(|_| read(text).is_err()) else {
            return self.read_plain(text);
        };
        let (left, right) = (self.read_plain(left)?, self.read_plain(right).map_err(|_| NOT_A_NUMBER)?);
        finite(if text.contains('/') { left / right } else { left * right })
    }

    /// For a field in percent. A fraction such as `25/500` is a share of one, and `20 to 19` the change between two prices.
    pub fn read_in_percent(&self, text: &str) -> Entry<f64> {
        match text.split_once(" to ").or(text.split_once('→')) {
            Some((from, to)) => finite(100.0 * (self.read_plain(to)? / self.read_plain(from)? - 1.0)),
            None => Ok(self.read_number(text)? * if text.contains('/') && !is_percentage(text) { 100.0 } else { 1.0 }),
        }
    }

    fn read_plain(&self, text: &str) -> Entry<f64> {
        let number = read(text)?;
        Ok(number.under(number.shows().unwrap_or(self.decimal)).unwrap_or_default())
    }

    /// A percentage, with or without its sign, as a fraction.
    pub fn read_percent(&self, text: &str) -> Entry<f64> {
        Ok(self.read_in_percent(text)? / 100.0)
    }

    pub fn read_positive(&self, text: &str) -> Entry<f64> {
        Some(self.read_number(text)?).filter(|&value| value > 0.0).ok_or_else(|| "It must be above zero.".to_owned())
    }

    /// With the worth of its last digit, which is how closely it can be matched.
    pub fn read_figure(&self, text: &str) -> Entry<Typed> {
        let value =
            Some(self.read_plain(text)?).filter(|&value| value != 0.0).ok_or("Type a figure other than zero.")?;
        let exponent = text.rfind(['e', 'E']).filter(|&at| text[..at].ends_with(|c: char| c.is_ascii_digit()));
        let digits: String = text[..exponent.unwrap_or(text.len())].chars().filter(char::is_ascii_digit).collect();
        let digits = digits.trim_start_matches('0');
        let step = |count: usize| 10_f64.powi((value.abs() * (1.0 + 1e-14)).log10().floor() as i32 + 1 - count as i32);
        // Zeros after a decimal mark were typed on purpose; those before it may be padding.
        let whole = step(digits.len()) == 1.0;
        let coarse =
            step(if whole { digits.trim_end_matches('0').len().max(2).min(digits.len()) } else { digits.len() });
        Ok(Typed { value, steps: [step(digits.len()), coarse], percent: read(text)?.percent })
    }

    pub fn read_whole(&self, text: &str, range: RangeInclusive<usize>) -> Entry<usize> {
        let value = self.read_number(text)?;
        if (value - value.round()).abs() < 1e-6 && value >= 0.0 && range.contains(&(value.round() as usize)) {
            return Ok(value.round() as usize);
        }
        Err(format!("Type a whole number from {} to {}.", self.count(*range.start()), self.count(*range.end())))
    }
}

/// `99`, `99%`, `0.99`, `97,5`.
pub fn confidence(text: &str) -> Entry<Confidence> {
    let number = read(text)?;
    // No level runs to thousands, so the smaller reading is the one meant.
    let value = number.point.into_iter().chain(number.comma).fold(f64::INFINITY, f64::min);
    let level = if number.percent || value >= 1.0 { value / 100.0 } else { value };
    Confidence::try_from(level).map_err(|_| match Confidence::try_from(1.0 - level) {
        Ok(meant) => format!("A level is from 50% to below 100%. For that tail, type {meant}."),
        Err(_) => "A level is from 50% to below 100%.".to_owned(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::import::options::Decimal;

    #[test]
    fn a_level_in_every_spelling() {
        for text in ["99", "99%", "0.99", "0,99", " 99.000 % "] {
            assert_eq!(confidence(text), Ok(Confidence::per_mille(990)), "{text}");
        }
        assert!(confidence("5%").unwrap_err().ends_with("type 95%."));
        assert!(confidence("100").is_err());
    }

    #[test]
    fn a_figure_is_as_exact_as_its_digits() {
        let steps = ["100,000", "39,300", "$39,285.10", "-0.0393", "3.90 %", "1.50m", "3.93e4"]
            .map(|text| Format::plain().read_figure(text).unwrap().steps);
        let want = [[1.0, 1e4], [1.0, 100.0], [0.01; 2], [1e-4; 2], [0.01; 2], [1e4; 2], [100.0; 2]];
        for (&got, &want) in steps.iter().flatten().zip(want.iter().flatten()) {
            crate::math::testing::assert_close(got, want, 1e-12);
        }
    }

    #[test]
    fn the_locale_decides_only_what_is_ambiguous() {
        let (english, german) = (Format::plain(), Format { decimal: Decimal::Comma, ..Format::plain() });
        for format in [&english, &german] {
            assert_eq!(
                ["1 000 000", "1.5m", "0,25"].map(|text| format.read_number(text)),
                [Ok(1e6), Ok(1.5e6), Ok(0.25)]
            );
        }
        assert_eq!([&english, &german].map(|format| format.read_number("1,500")), [Ok(1500.0), Ok(1.5)]);
        assert!(english.read_whole("2.5", 1..=10).is_err());
    }

    #[test]
    fn fractions_products_and_pairs_of_prices() {
        let format = Format::plain();
        assert_eq!(["1/4", "100 x 30", "2*1.5m"].map(|text| format.read_number(text).unwrap()), [0.25, 3000.0, 3e6]);
        assert_eq!(
            ["25/500", "80%/16", "20 to 25"].map(|text| format.read_in_percent(text).unwrap()),
            [5.0, 5.0, 25.0]
        );
        assert_eq!(["50 bp", "100bp/4"].map(|text| format.read_in_percent(text).unwrap()), [0.5, 0.25]);
        assert!(["1/0", "19/20-1", "1/2/3", "x"].iter().all(|text| format.read_number(text).is_err()));
    }
}
