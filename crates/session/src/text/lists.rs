//! Reads the lists and matrices that people type or paste into an exercise's form.

use super::Format;
use super::entry::is_percentage;
use crate::import::cell::number;

type Entry<T> = Result<T, String>;

const MOST_CHARACTERS: usize = 1_000_000;

/// A line that has numbers.
struct Row {
    /// From 1.
    line: usize,
    /// With whether each has a percent sign.
    numbers: Vec<(f64, bool)>,
}

/// What a heading says that the numbers under it are.
pub fn is_headed_as_gains(text: &str) -> Option<bool> {
    let heading = text.lines().find(|line| !line.trim().is_empty())?.to_lowercase();
    let says_gain =
        ["p&l", "p/l", "pnl", "gain", "profit", "return", "payoff"].iter().any(|word| heading.contains(word));
    (says_gain || heading.contains("loss")).then_some(says_gain)
}

/// A sample of returns has both signs, and does not run down from the worst as a list of losses does.
pub fn looks_like_returns(figures: &[f64]) -> bool {
    let has_both_signs = figures.iter().any(|&figure| figure < 0.0) && figures.iter().any(|&figure| figure > 0.0);
    has_both_signs && !figures.is_sorted_by(|earlier, later| earlier >= later)
}

fn cells(line: &str) -> Vec<&str> {
    // Spaces that do not break group the thousands of a number.
    let parts: Vec<&str> = if line.contains(['\t', ';']) {
        line.split(['\t', ';']).collect()
    } else {
        line.split_ascii_whitespace().collect()
    };
    let parts = parts.into_iter().map(|cell| cell.trim().trim_end_matches(','));
    // A comma separates only where it cannot be part of a number.
    let is_grouped = |cell: &str| {
        cell.matches(',').count() < 2
            || cell.split(',').skip(1).all(|group| group.chars().take_while(char::is_ascii_digit).count() == 3)
    };
    let split = |cell| {
        if number::read(cell).is_some() && is_grouped(cell) { vec![cell] } else { str::split(cell, ',').collect() }
    };
    parts.flat_map(split).map(str::trim).filter(|cell| !cell.is_empty()).collect()
}

impl Format {
    /// Words may stand in a heading and, with `labelled`, before a line's numbers.
    fn read_rows(&self, text: &str, labelled: bool) -> Entry<Vec<Row>> {
        if text.len() > MOST_CHARACTERS {
            return Err(format!("This takes at most {} characters.", self.count(MOST_CHARACTERS)));
        }
        let mut rows: Vec<Row> = Vec::new();
        for (line, written) in (1..).zip(text.replace(" %", "%").lines()) {
            let cells = cells(written);
            let is_word = |cell: &&&str| {
                self.read_number(cell).is_err()
                    || labelled && cell.contains(char::is_alphabetic) && !cell.contains(['e', 'E'])
            };
            let words = cells.iter().take_while(is_word).count();
            // A mistyped number is no heading, though a matrix's label may start with a digit.
            let is_heading = rows.is_empty()
                && (labelled || !written.trim_start().starts_with(|c: char| c.is_ascii_digit() || "-−".contains(c)));
            if words == cells.len() && (is_heading || words == 0) {
                continue;
            }
            let read = |cell: &&str| {
                let number = self
                    .read_number(cell)
                    .map_err(|_| format!("In line {line}, “{}” is not a number.", crate::notice::clipped(cell, 20)));
                Ok((number?, is_percentage(cell)))
            };
            let numbers = cells
                .iter()
                .skip(if labelled && words < cells.len() { words } else { 0 })
                .map(read)
                .collect::<Entry<_>>()?;
            rows.push(Row { line, numbers });
        }
        if rows.is_empty() { Err("Type or paste some numbers.".to_owned()) } else { Ok(rows) }
    }

    /// All the numbers of a list or a grid, as a page is read.
    pub fn read_list(&self, text: &str) -> Entry<Vec<f64>> {
        let rows = self.read_rows(text, false)?;
        // A column that counts the rows gives ranks, not outcomes.
        let is_ranked = rows.len() > 2
            && (1..).zip(&rows).all(|(rank, row)| row.numbers.len() == 2 && row.numbers[0].0 == f64::from(rank));
        Ok(rows
            .into_iter()
            .flat_map(|row| row.numbers.into_iter().skip(usize::from(is_ranked)))
            .map(|(number, _)| number)
            .collect())
    }

    fn read_pairs(&self, text: &str, wanted: &str) -> Entry<[Vec<(f64, bool)>; 2]> {
        let rows = self.read_rows(text, false)?;
        match rows.iter().find(|row| row.numbers.len() != 2) {
            Some(row) => Err(format!("Line {} needs two numbers: {wanted}.", row.line)),
            None => Ok([0, 1].map(|column| rows.iter().map(|row| row.numbers[column]).collect())),
        }
    }

    /// Losses and their ages.
    pub fn read_aged(&self, text: &str) -> Entry<[Vec<f64>; 2]> {
        Ok(self
            .read_pairs(text, "the outcome, then its age")?
            .map(|column| column.into_iter().map(|(number, _)| number).collect()))
    }

    /// Outcomes and their probabilities, which may be fractions or percentages.
    pub fn read_outcomes(&self, text: &str) -> Entry<[Vec<f64>; 2]> {
        let [first, second] = self.read_pairs(text, "the outcome, then its probability")?;
        let is_marked = |column: &[(f64, bool)]| column.iter().all(|(_, marked)| *marked);
        let is_swapped =
            is_marked(&first) && !is_marked(&second) || text.trim_start().to_lowercase().starts_with("prob");
        let [outcomes, chances] = if is_swapped { [second, first] } else { [first, second] };
        let in_percent = chances.iter().any(|&(chance, marked)| !marked && chance > 1.0);
        let chances =
            chances.into_iter().map(|(chance, marked)| if marked || in_percent { chance / 100.0 } else { chance });
        Ok([outcomes.into_iter().map(|(outcome, _)| outcome).collect(), chances.collect()])
    }

    /// A symmetric matrix, whole or as either triangle with the diagonal, with or without labels.
    pub fn read_matrix(&self, text: &str) -> Entry<Vec<Vec<f64>>> {
        let fraction = |(number, marked): (f64, bool)| if marked { number / 100.0 } else { number };
        let rows: Vec<Vec<f64>> = self
            .read_rows(text, true)?
            .into_iter()
            .map(|row| row.numbers.into_iter().map(fraction).collect())
            .collect();
        let size = rows.len();
        let fits =
            |length: &dyn Fn(usize) -> usize| rows.iter().enumerate().all(|(index, row)| row.len() == length(index));
        let cell: &dyn Fn(usize, usize) -> f64 = match () {
            () if fits(&|_| size) => &|i, j| rows[i][j],
            () if fits(&|index| index + 1) => &|i, j| rows[i.max(j)][i.min(j)],
            () if fits(&|index| size - index) => &|i, j| rows[i.min(j)][i.abs_diff(j)],
            () => return Err("Paste a square matrix, or one of its triangles with the diagonal.".to_owned()),
        };
        Ok((0..size).map(|i| (0..size).map(|j| cell(i, j)).collect()).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_is_read_whole_or_from_either_triangle() {
        for text in
            ["4 0.5\n0.5 9", "\tA\tB\nA\t4\nB\t50%\t9", "4,0.5\n0.5,9", "Stock A;4;0,5\nStock B;;9", "1Y 4\n2Y 5e-1 9"]
        {
            assert_eq!(Format::plain().read_matrix(text).unwrap(), [[4.0, 0.5], [0.5, 9.0]], "{text}");
        }
        assert!(Format::plain().read_matrix("1 0 0\n0 1 0").is_err());
    }

    #[test]
    fn outcomes_take_probabilities_in_either_unit() {
        for text in [
            "Loss\tProbability\n1,000\t25%\n-2\t75%",
            "1000 0.25\n\n−2 0.75",
            "1000, 25\n-2, 75",
            "$1,000 25 %\n(2) 0.75",
            "25% 1000\n75% -2",
            "1000 1/4\n-2 3/4",
        ] {
            assert_eq!(Format::plain().read_outcomes(text).unwrap(), [[1000.0, -2.0], [0.25, 0.75]], "{text}");
        }
        assert_eq!(is_headed_as_gains("P&L\tProbability"), Some(true));
    }

    #[test]
    fn a_list_is_read_as_a_page_is_and_a_stray_word_is_named() {
        assert_eq!(Format::plain().read_list("-1.5% 2.0%\n0.3%, -4%").unwrap(), [-1.5, 2.0, 0.3, -4.0]);
        for text in ["2833,2333,2228", "2\u{202f}833\n2\u{a0}333\n2228", "1 2,833\n2 2,333\n3 2,228"] {
            assert_eq!(Format::plain().read_list(text).unwrap(), [2833.0, 2333.0, 2228.0]);
        }
        assert_eq!(Format::plain().read_list("1 2\n3 four").unwrap_err(), "In line 2, “four” is not a number.");
        assert!(Format::plain().read_list("283O\n2333").is_err());
        assert!(Format::plain().read_aged("4 1\n3").unwrap_err().starts_with("Line 2"));
    }
}
