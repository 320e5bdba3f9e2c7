//! Finds a table's header rows and makes one name of each column's cells in them.

use std::collections::HashSet;

use super::Column;
use super::axes::Axis;
use super::rows::Types;
use super::tables::Table;
use crate::cell::{Class, number};
use crate::grid::Grid;
use crate::meaning::is_field;
use crate::words::{self, Words};
use tailrisk_engine::notice::clipped;

pub struct Header {
    /// Nearest to the body first.
    pub rows: Vec<usize>,
    /// The rows from the topmost header down to the body, some of which label only the dates.
    span: std::ops::Range<usize>,
    /// R leaves out the header's cell above its row names.
    shift: usize,
}

impl Header {
    pub fn find(grid: &Grid, types: &Types, table: &Table, chosen: Option<u32>) -> Self {
        let values = types.places(Class::Number);
        let among = |row: usize, wanted: &[Class]| {
            values.iter().filter(|&&column| wanted.contains(&grid.class(row, column))).count()
        };
        let above = (table.top..table.body[0]).rev().take(12);
        let first = table.body[0];
        let short_by_one = |row: usize| {
            let is_from_workbook = grid.cells(first).any(|cell| cell.stored.is_some());
            grid.written(row) + 1 == grid.written(first)
                && grid.length(row) < grid.length(first)
                && !is_from_workbook
                && !Words::of(grid.text(row, 0)).is(words::KEY)
                && grid.class(row, 0) == Class::Text
                && !Words::of(grid.text(row, 0)).has(words::DATE)
                && (grid.length(row) > 1 || !grid.text(row, 0).contains(' '))
                && (types.of(0) != Class::Number || matches!(grid.text(first, 0), "0" | "1"))
        };
        let lead = |row: usize| {
            grid.cells(row).find(|cell| cell.class != Class::Empty).map_or(Class::Empty, |cell| cell.class)
        };
        let worded = |row: usize| {
            among(row, &[Class::Text]) > 0
                && among(row, &[Class::Text, Class::Number]) * 2 >= values.len().min(grid.length(first))
        };
        let numbered = |row: usize| among(row, &[Class::Number]) * 2 > values.len() && lead(row) != Class::Time;
        let labels_dates =
            |row: usize| grid.cells(row).any(|cell| cell.class == Class::Text && Words::of(cell.text).is(words::DATE));
        let nearest = match chosen {
            Some(line) => (0..first).find(|&row| grid.line(row) == line),
            None => (above
                .clone()
                .find(|&row| worded(row) || labels_dates(row) && among(row, &[Class::Text, Class::Number]) > 0))
            .or_else(|| above.clone().take(2).find(|&row| numbered(row)))
            .or_else(|| above.clone().take(1).find(|&row| short_by_one(row))),
        };
        let Some(nearest) = nearest else { return Self { rows: Vec::new(), span: 0..0, shift: 0 } };
        let higher = (table.top..nearest).rev().take_while(|&row| chosen.is_none() && !grid.follows_blank(row + 1));
        let mut rows = vec![nearest];
        rows.extend(higher.take(8).filter(|&row| grid.length(row) > 1));
        Self { span: rows[rows.len() - 1]..first, shift: usize::from(short_by_one(nearest)), rows }
    }

    /// The most that `measure` gives for any of its rows, with the cell that R leaves out.
    pub fn width(&self, measure: impl Fn(usize) -> usize) -> Option<usize> {
        self.rows.iter().map(|&row| measure(row) + self.shift).max()
    }

    fn cell<'a>(&self, grid: &'a Grid, row: usize, column: usize) -> &'a str {
        column.checked_sub(self.shift).map_or("", |column| grid.text(row, column))
    }

    /// A column's cell in the nearest header row.
    pub fn heading(&self, grid: &Grid, column: usize) -> Words {
        Words::of(self.rows.first().map_or("", |&row| self.cell(grid, row, column)))
    }

    /// The lowest thing written above a column.
    pub fn label(&self, grid: &Grid, column: usize) -> Words {
        let written = self
            .span
            .clone()
            .rev()
            .take(24)
            .filter(|&row| grid.class(row, column.saturating_sub(self.shift)) == Class::Text);
        Words::of(written.map(|row| self.cell(grid, row, column)).next().unwrap_or(""))
    }

    pub fn name(&self, grid: &Grid, columns: &mut Vec<Column>, axes: &[Axis]) {
        let line = |row: usize| -> Vec<String> {
            columns.iter().map(|column| tidy(self.cell(grid, row, column.place))).collect()
        };
        let mut rows: Vec<usize> = self.rows.clone();
        if rows.len() > 1
            && line(rows[0]).iter().all(|text| is_unit(text))
            && line(rows[1]).iter().all(|text| !text.is_empty())
        {
            rows.remove(0);
        }
        let Some(&nearest) = rows.first() else { return };
        let mut names = line(nearest);
        let fields = |line: &[String]| line.iter().filter(|text| is_field(text)).count() * 2 > line.len();
        for &row in &rows[1..] {
            // A merged cell names every column under it.
            let filled = |column: &Column| {
                (0..=column.place).rev().map(|left| self.cell(grid, row, left)).find(|text| !text.is_empty())
            };
            let upper: Vec<String> = columns.iter().map(|column| tidy(filled(column).unwrap_or(""))).collect();
            let join = |first: &[String], second: &[String]| -> Vec<String> {
                first.iter().zip(second).map(|(a, b)| format!("{a} {b}").trim().to_owned()).collect()
            };
            let tickers = Words::of(grid.text(row, 0)).is(words::KEY) && fields(&names);
            if fields(&line(row)) && !fields(&names) && row + 1 == nearest
                || fields(&upper) && distinct(&names) < names.len()
            {
                names = if distinct(&upper) == 1 && names.len() > 1 && distinct(&names) == names.len() {
                    names
                } else {
                    join(&names, &upper)
                };
            } else if distinct(&join(&upper, &names)) > distinct(&names) || tickers {
                names = if distinct(&names) == 1 && names.len() > 1 { upper } else { join(&upper, &names) };
            }
        }
        let repeated = distinct(&names) < names.len();
        for (column, name) in columns.iter_mut().zip(names) {
            // Some exports write the series' name above its dates.
            let axis = &axes[super::axes::owner(axes, column.place)];
            let above_dates = axis.place.map_or("", |place| self.cell(grid, nearest, place));
            let borrowed = axes.len() > 1 && (name.is_empty() || repeated) && !Words::of(above_dates).has(words::DATE);
            column.name = if borrowed { tidy(&format!("{above_dates} {name}")) } else { name };
            column.header.clone_from(&column.name);
            let in_basis_points = Words::of(&column.name).has(words::BASIS_POINTS) || column.name.ends_with("(bp)");
            if in_basis_points && column.percent_formats + column.percent_signs == 0 {
                for value in &mut column.values {
                    *value /= 100.0;
                }
                column.percent_signs = column.values.len();
            }
            let cells: Vec<&str> = self.rows.iter().map(|&row| self.cell(grid, row, column.place)).collect();
            column.context = clipped(&cells.join(" "), 600);
        }
        // A few unnamed numbers beside a named table are someone's side calculation.
        columns.retain(|column| {
            !column.name.is_empty() && !number::is_plain(&column.name)
                || !axes[0].moments.is_empty() && column.present().count() > 30
                || column.present().count() * 2 >= column.values.len()
        });
    }
}

fn tidy(text: &str) -> String {
    clipped(&text.split_whitespace().collect::<Vec<_>>().join(" "), 200)
}

fn distinct(names: &[String]) -> usize {
    names.iter().collect::<HashSet<_>>().len()
}

fn is_unit(text: &str) -> bool {
    let bare = text.trim_start_matches("in ");
    bare.is_empty()
        || bare == "%"
        || bare.starts_with(['(', '['])
        || number::is_currency(bare)
        || Words::of(bare).is(words::PERCENT)
}
