//! Reads two pasted columns, of names and sizes.

use super::Format;
use crate::import::cell::number::{self, Number};
use crate::notice::quoted;

#[derive(Debug, PartialEq)]
pub struct Pasted {
    /// The series' own name, and its weight as a fraction or its amount.
    pub sizes: Vec<(String, f64)>,
    pub unit: Unit,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    Fractions,
    Percent,
    Amounts,
    Quantities,
}

fn name_and_number<'a>(line: &'a str, known: &[&str]) -> Option<(&'a str, Number)> {
    let separator = ['\t', ';', '|'].into_iter().find(|&mark| line.contains(mark));
    let cuts = line.match_indices(|c| separator.map_or(matches!(c, ',' | ' '), |mark| c == mark));
    let bare = |text| str::trim_matches(text, |c: char| c.is_whitespace() || matches!(c, '"' | ';' | '|' | ','));
    let splits = cuts.filter_map(|(at, _)| Some((bare(&line[..at]), number::read(bare(&line[at..]))?)));
    // Only the names can tell where "S&P 500,75" is cut.
    splits.min_by_key(|(name, _)| !known.iter().any(|own| own.eq_ignore_ascii_case(name)))
}

/// `known` are the series' names. A first line without a number is a header, and a total is ignored.
pub fn read(text: &str, known: &[&str], format: &Format) -> Result<Pasted, String> {
    let (mut rows, mut header): (Vec<(&str, Number)>, String) = Default::default();
    for (index, line) in text.lines().map(str::trim).enumerate().filter(|(_, line)| !line.is_empty()) {
        let Some((name, size)) = name_and_number(line, known) else {
            if rows.is_empty() && header.is_empty() && !known.iter().any(|name| line.starts_with(name)) {
                header = line.to_lowercase();
                continue;
            }
            return Err(format!("Line {} is not a name and a number: {}.", index + 1, quoted(line)));
        };
        let found =
            known.iter().find(|own| **own == name).or_else(|| known.iter().find(|own| own.eq_ignore_ascii_case(name)));
        match found {
            Some(own) if rows.iter().any(|row| row.0 == *own) => {
                return Err(format!("Line {} repeats {}.", index + 1, quoted(name)));
            }
            Some(own) => rows.push((own, size)),
            None if ["total", "sum", "summe"].contains(&name.to_lowercase().as_str()) => {}
            None => return Err(format!("Line {}: the data has no series named {}.", index + 1, quoted(name))),
        }
    }
    if rows.is_empty() {
        return Err("Paste two columns: a name and a weight on each line.".to_owned());
    }
    let decimal = rows.iter().find_map(|row| row.1.shows()).unwrap_or(format.decimal);
    let size = |number: &Number| number.under(number.shows().unwrap_or(decimal)).unwrap_or_default();
    let gross: f64 = rows.iter().map(|row| size(&row.1).abs()).sum();
    let says = |words: &[&str]| words.iter().any(|word| header.contains(word));
    let unit = match gross {
        _ if rows.iter().any(|row| row.1.percent) => Unit::Percent,
        _ if says(&["quantity", "qty", "shares", "units"]) => Unit::Quantities,
        _ if rows.iter().any(|row| row.1.currency) || says(&["amount", "value"]) => Unit::Amounts,
        ..=5.0 => Unit::Fractions,
        ..=500.0 => Unit::Percent,
        _ => Unit::Amounts,
    };
    let divisor = if unit == Unit::Percent { 100.0 } else { 1.0 };
    Ok(Pasted { sizes: rows.iter().map(|(name, number)| ((*name).to_owned(), size(number) / divisor)).collect(), unit })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pasted(text: &str) -> Result<Pasted, String> {
        read(text, &["KO", "S&P 500"], &Format::plain())
    }

    #[test]
    fn the_same_weights_in_every_dress() {
        let texts = [
            "KO\t25%\nS&P 500\t75%",
            "Ticker\tWeight\nko\t0,25\nS&P 500\t0,75\nTotal\t1",
            "KO,25\nS&P 500,75",
            "KO 0,25\nS&P 500 0.75",
            "\"KO\";\"25,0\"\r\n\"S&P 500\";\"75,0\"\r\n",
        ];
        for text in texts {
            assert_eq!(pasted(text).unwrap().sizes, [("KO".to_owned(), 0.25), ("S&P 500".to_owned(), 0.75)], "{text}");
        }
    }

    #[test]
    fn money_and_share_counts_are_not_weights() {
        assert_eq!(pasted("KO\t250,000\nS&P 500\t-100,000").unwrap().unit, Unit::Amounts);
        assert_eq!(pasted("Name\tShares\nKO\t40").unwrap().unit, Unit::Quantities);
    }

    #[test]
    fn a_fault_names_its_line() {
        assert_eq!(pasted("KO\t25\nPEP\t75").unwrap_err(), "Line 2: the data has no series named “PEP”.");
        assert!(pasted("KO\tlots\nS&P 500\t75").unwrap_err().starts_with("Line 1 "));
    }
}
