//! Reads a sheet that is a list of holdings: `table` finds its columns, and `rows` its lines.

mod headings;
mod rows;
mod table;

use std::cmp::Reverse;
use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};
use tailrisk_engine::data::holdings::{Holdings, Line};
use tailrisk_engine::notice::{Code, Notice, quoted, rounded};

use self::rows::{Reader, Row};
use self::table::Section;
use crate::cell::Class;
use crate::grid::Grid;
use crate::options::Decimal;
use crate::words::List;

/// A ticker with more rows than this, on average, has a history and not lots.
const MOST_LOTS: usize = 4;
pub const MOST_LINES: usize = 20_000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Listed {
    pub holdings: Holdings,
    /// The heading of the column that sizes the lines.
    pub sized_by: String,
    pub doubts: Vec<Notice>,
}

/// `None` unless the list is most of the sheet. `is_known_list` says that the sheet was found to hold no history.
pub fn read(grid: &Grid, is_known_list: bool, decimal: Option<Decimal>) -> Option<Listed> {
    let mut sections = table::sections(grid, is_known_list, decimal);
    // A statement can also list trades, dividends or accounts. Only the sections that are sized like the best one count.
    let sized_by = sections
        .iter()
        .min_by_key(|section| (section.basis(), Reverse(section.filled_rows().count())))?
        .basis_heading()?
        .text;
    sections.retain(|section| section.basis_heading().is_some_and(|heading| heading.text == sized_by));

    let listed_rows: usize = sections.iter().map(|section| section.filled_rows().count()).sum();
    let filled_rows = (0..grid.height()).filter(|&row| grid.has(row, Class::Number)).count();
    if !is_known_list && (2 * listed_rows < filled_rows || sections.iter().any(is_history)) {
        return None;
    }

    let (mut lines, mut doubts) = (Vec::new(), Vec::new());
    for section in &sections {
        read_section(section, &mut lines, &mut doubts);
    }
    doubts.extend(sections.iter().find_map(several_currencies));
    doubts.truncate(5);
    (!lines.is_empty()).then(|| Listed { holdings: Holdings { lines }, sized_by: sized_by.to_owned(), doubts })
}

/// Whether the names repeat, as they do in a long table of prices.
fn is_history(section: &Section) -> bool {
    let named_rows = section.filled_rows().filter(|&row| section.label(row, section.names[0]).is_some()).count();
    named_rows > MOST_LOTS * section.distinct(section.names[0]).len()
}

/// Whether two sums are the same, but for the rounding of their parts.
fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= 0.002 * other.abs()
}

fn doubt(message: String) -> Notice {
    Notice::new(Code::HoldingsList, message)
}

fn read_section(section: &Section, lines: &mut Vec<Line>, doubts: &mut Vec<Notice>) {
    let Some(mut reader) = Reader::new(section) else { return };
    for row in section.rows.clone() {
        let (place, number) = (section.grid.line_name(row), section.grid.line(row));
        let message = match reader.read(row) {
            Row::Line(line) => {
                lines.push(line);
                continue;
            }
            Row::Total(Some(stated)) => format!(
                "The total in {place} is {}, but the holdings above it add up to {}. Check that none is missing.",
                rounded(stated, 8),
                rounded(reader.sum(), 8)
            ),
            Row::Unreadable => format!("The size of the holding in {place} is not a number, so it is left out."),
            Row::BelowTheWhole => {
                format!("The figure in {place} stands under the portfolio's total, so it is left out.")
            }
            Row::Total(None) | Row::Other => continue,
        };
        doubts.push(doubt(message).at_row(number));
    }
}

fn several_currencies(section: &Section) -> Option<Notice> {
    let is_currency = |&column: &usize| section.headings[column].words.has(List("currency|ccy|wahrung|devise|valuta"));
    let labels = (0..section.headings.len()).filter(is_currency).map(|column| section.distinct(column));
    let currencies: BTreeSet<&str> = labels.max_by_key(|labels| labels.len())?.into_iter().collect();
    let message = format!(
        "The holdings are in {} currencies, such as {} and {}. Sizes are added as they stand, and exchange rates add no risk unless the prices include them or a position is made a foreign asset.",
        currencies.len(),
        quoted(currencies.first()?),
        quoted(currencies.last()?)
    );
    (currencies.len() > 1).then(|| doubt(message))
}
