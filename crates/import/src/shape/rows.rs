//! Tells the rows that hold observations from titles, notes and summaries.

use std::ops::Range;

use super::calendar;
use crate::cell::Class;
use crate::grid::Grid;
use crate::options::{DateStyle, Dialect};
use crate::words::{self, List, Words};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Data,
    /// A title, a header or a note.
    Words,
    Summary,
    Event,
    /// Numbers with no date, in a table that has dates.
    Stray,
}

impl Role {
    /// Why such a row is not read.
    pub fn reason(&self) -> &'static str {
        match self {
            Self::Data => "observation",
            Self::Words => "title or note",
            Self::Summary => "summary",
            Self::Event => "dividend or split",
            Self::Stray => "no date",
        }
    }
}

/// The usual class of each column's cells.
pub struct Types(Vec<Class>);

impl Types {
    /// Only rows with a number count, so that headers and notes do not.
    pub fn of_rows(grid: &Grid, rows: Range<usize>) -> Self {
        let bands = grid.bands(rows).filter(|band| band.classes.contains(&Class::Number));
        let mut counts = vec![[0_usize; 6]; grid.width()];
        let mut rows = 0;
        for band in bands {
            rows += band.rows.len();
            for (count, &class) in counts.iter_mut().zip(band.classes) {
                count[class as usize] += band.rows.len();
            }
        }
        let usual = |count: &[usize; 6]| {
            let [numbers, dates, times, texts] =
                [Class::Number, Class::Date, Class::Time, Class::Text].map(|class| count[class as usize]);
            if dates >= rows.clamp(1, 2) && dates >= numbers && dates * 2 >= texts {
                Class::Date
            } else if times > numbers && times >= texts {
                Class::Time
            } else if numbers > 0 && numbers * 2 >= texts {
                Class::Number
            } else if texts > 0 {
                Class::Text
            } else {
                Class::Empty
            }
        };
        Self(counts.iter().map(usual).collect())
    }

    pub fn of(&self, column: usize) -> Class {
        self.0[column]
    }

    pub fn places(&self, class: Class) -> Vec<usize> {
        (0..self.0.len()).filter(|&column| self.0[column] == class).collect()
    }
}

/// The columns' types are judged on the `core` rows, which no other table shares.
pub fn survey(grid: &Grid, core: Range<usize>, dialect: &Dialect) -> (Types, Vec<Role>) {
    let top = (0..grid.height()).take_while(|&row| grid.line(row) <= dialect.header_row.unwrap_or(0)).count();
    let types = Types::of_rows(grid, top.max(core.start)..core.end);
    let dates = if dialect.dates == Some(DateStyle::None) { Vec::new() } else { types.places(Class::Date) };
    let mut survey =
        Survey { grid, types: &types, values: types.places(Class::Number), dates, first_data: None, last_data: None };
    let mut roles = vec![Role::Words; top];
    for row in top..grid.height() {
        let role = if survey.dates.is_empty() { survey.undated(row) } else { survey.dated(row) };
        if role == Role::Data && grid.has(row, Class::Number) {
            survey.first_data.get_or_insert(row);
            survey.last_data = Some(row);
        }
        roles.push(role);
    }
    (types, roles)
}

struct Survey<'a> {
    grid: &'a Grid,
    types: &'a Types,
    values: Vec<usize>,
    dates: Vec<usize>,
    first_data: Option<usize>,
    last_data: Option<usize>,
}

impl Survey<'_> {
    fn among_values(&self, row: usize, class: Class) -> usize {
        self.grid
            .classes(row)
            .iter()
            .zip(&self.types.0)
            .filter(|&(&own, &usual)| (own == class) & (usual == Class::Number))
            .count()
    }

    fn says(&self, row: usize, mut columns: impl Iterator<Item = usize>, list: List) -> bool {
        columns.any(|column| {
            self.grid.class(row, column) == Class::Text && Words::of(self.grid.text(row, column)).has(list)
        })
    }

    fn precedes_date(&self, row: usize) -> bool {
        row + 1 < self.grid.height() && self.grid.class(row + 1, self.dates[0]) == Class::Date
    }

    /// Only a cell that touches the dates is one of them. Any other belongs to a box above or below.
    fn is_mistyped_date(&self, row: usize) -> bool {
        let cell = self.grid.cell(row, self.dates[0]);
        let follows_data = row > 0 && self.last_data == Some(row - 1) && !self.grid.follows_blank(row);
        let resembles = match cell.class {
            Class::Number if self.first_data.is_some() && self.precedes_date(row) => resembles_date(cell.text),
            Class::Number => calendar::could_be_coded_dates([cell].into_iter()) && cell.text.len() > 4,
            Class::Text => resembles_date(cell.text) && !cell.text.contains('%'),
            _ => false,
        };
        resembles && (follows_data || self.precedes_date(row))
    }

    /// A dated row between the header and the next date is an observation, if its text holds a figure.
    fn opens_with_a_slip(&self, row: usize) -> bool {
        let grid = self.grid;
        let is_under_header = row > 0
            && !grid.follows_blank(row)
            && self.among_values(row - 1, Class::Text) > 0
            && grid.class(row - 1, self.dates[0]) != Class::Date;
        let has_digit = |&column: &usize| grid.text(row, column).contains(|c: char| c.is_ascii_digit());
        self.first_data.is_none()
            && is_under_header
            && self.precedes_date(row)
            && !grid.follows_blank(row + 1)
            && self.values.iter().any(has_digit)
    }

    fn dated(&self, row: usize) -> Role {
        let grid = self.grid;
        if grid.class(row, self.dates[0]) == Class::Date && grid.count(row, Class::Text) == 0 {
            return Role::Data;
        }
        let (numbers, texts) = (self.among_values(row, Class::Number), self.among_values(row, Class::Text));
        if self.dates.iter().any(|&column| grid.class(row, column) == Class::Date) {
            return if texts > 0 && numbers <= 1 && self.says(row, self.values.iter().copied(), words::EVENT) {
                Role::Event
            } else if self.opens_with_a_slip(row) {
                // Reading the values will refuse it by name.
                Role::Data
            } else if texts > 0 && numbers == 0 && (self.first_data.is_none() || grid.follows_blank(row)) {
                Role::Words
            } else {
                Role::Data
            };
        }
        let date = grid.cell(row, self.dates[0]);
        if numbers == 0 {
            Role::Words
        } else if self.says(row, 0..grid.length(row), words::SUMMARY) {
            Role::Summary
        } else if self.is_mistyped_date(row) {
            // Reading the dates will refuse it by name.
            Role::Data
        } else if self.first_data.is_none() && date.class != Class::Time || texts > numbers {
            Role::Words
        } else {
            Role::Stray
        }
    }

    /// A summary stands at an end of its table. In the middle, the label is that of a box beside it.
    fn is_amid_values(&self, row: usize) -> bool {
        const ROWS_BELOW: usize = 12;
        let (grid, last) = (self.grid, self.grid.length(row) - 1);
        let runs_on = |below: usize| {
            below < grid.height() && !grid.follows_blank(below) && grid.class(below, last) == Class::Number
        };
        self.first_data.is_some() && (row..row + ROWS_BELOW).all(runs_on)
    }

    /// pandas heads unnamed columns 0, 1, 2 and so on. Such a row is told from data by its label.
    fn numbers_the_columns(&self, row: usize) -> bool {
        let grid = self.grid;
        let numbers = grid.cells(row).filter(|cell| cell.class == Class::Number);
        let stem = |row: usize| (grid.class(row, 0), grid.text(row, 0).replace(|c: char| c.is_ascii_digit(), ""));
        row + 2 < grid.height()
            && grid.class(row, 0) != Class::Number
            && numbers.enumerate().all(|(count, cell)| cell.text == count.to_string())
            && stem(row) != stem(row + 1)
            && stem(row + 1) == stem(row + 2)
    }

    fn undated(&self, row: usize) -> Role {
        let grid = self.grid;
        let (numbers, texts) = (self.among_values(row, Class::Number), self.among_values(row, Class::Text));
        // A label that recurs, such as the ticker MAX, is a name.
        let recurs = |column| {
            (1..=40)
                .flat_map(|step| [row + step, row.wrapping_sub(step)])
                .any(|other| other < grid.height() && grid.text(other, column) == grid.text(row, column))
        };
        let before_numbers = (0..grid.length(row)).take_while(|&column| grid.class(row, column) != Class::Number);
        let labels = before_numbers.filter(|&column| grid.class(row, column) == Class::Text && !recurs(column));
        if numbers > 0 && self.says(row, labels, words::SUMMARY) && !self.is_amid_values(row) {
            return Role::Summary;
        }
        if self.first_data.is_none() && self.numbers_the_columns(row) {
            return Role::Words;
        }
        if texts == 0 {
            return if numbers + self.among_values(row, Class::Missing) > 0 { Role::Data } else { Role::Words };
        }
        // Just under the header, a few words among numbers are marks for missing, or belong to a box beside the table.
        let is_under_header =
            row > 0 && self.among_values(row - 1, Class::Text) > self.among_values(row - 1, Class::Number);
        if self.first_data.is_none()
            && is_under_header
            && numbers > texts
            && grid.class(row, self.values[0]) != Class::Text
        {
            return Role::Data;
        }
        let Some(first) = self.first_data.filter(|_| !grid.follows_blank(row)) else { return Role::Words };
        let repeats_header = first > 0 && grid.joined(row) == grid.joined(first - 1);
        let text = grid.text(row, self.values[0]);
        let mistyped = text.len() < 20 && text.bytes().filter(u8::is_ascii_digit).count() * 2 > text.len();
        let enclosed = row + 1 < grid.height() && !grid.follows_blank(row + 1) && grid.has(row + 1, Class::Number);
        if !repeats_header && (numbers > 0 || self.values.len() == 1 && (mistyped || enclosed)) {
            Role::Data
        } else {
            Role::Words
        }
    }
}

pub fn resembles_date(text: &str) -> bool {
    let count = |test: fn(&char) -> bool| text.chars().filter(test).count();
    count(char::is_ascii_digit) >= 4 && count(|c| c.is_alphabetic()) <= 3
}
