//! One file: its sheets, their blocks, and those of them that are in use.

use std::collections::HashSet;
use tailrisk_engine::data::OutcomeTable;

use crate::holdings::{self, Listed};
use tailrisk_engine::notice::{Code, Notice, Result, clipped, counted, quoted};

use crate::blocks::{self, Block, Extent, Purpose};
use crate::container::{self, Sheet};
use crate::options::Dialect;
use crate::review::Reading;
use crate::upstream::{self, Choice};
use crate::{Content, File};

#[derive(Default)]
pub struct Document {
    pub sheets: Vec<Sheet>,
    pub blocks: Vec<Block>,
    /// Places among the blocks. There are several where the user has joined them.
    pub used: Vec<usize>,
    /// What else could be used, unless the user has said.
    pub choice: Option<Choice>,
    /// The sheet that was read as a list of holdings.
    list: Option<usize>,
}

impl Document {
    /// Nothing is in use yet.
    pub fn open(file: &File, reading: &mut Reading) -> Result<Self> {
        let sheets = match &file.content {
            Content::Text(text) => container::open_text(text, reading)?,
            Content::Bytes(bytes) => container::open_bytes(bytes, reading)?,
            Content::Parsed(_) => return Ok(Self::default()),
        };
        let sheets = if file.dialect.one_series == Some(true) {
            sheets.into_iter().map(Sheet::into_one_column).collect::<Result<_>>()?
        } else {
            sheets
        };
        reading.sheets = sheets.iter().filter_map(|sheet| sheet.name.clone()).collect();
        let mut blocks = Vec::new();
        for (index, sheet) in sheets.iter().enumerate().filter(|(_, sheet)| file.dialect.allows(sheet.name.as_deref()))
        {
            let source = format!("{} {}", file.name, sheet.name.as_deref().unwrap_or_default());
            blocks.extend(blocks::find(index, &sheet.grid, &source, &reading.dialect)?);
        }
        Ok(Self { sheets, blocks, ..Self::default() })
    }

    /// Reads the first sheet that is a list of holdings, whose tables are then no histories. The user's own choice of
    /// tables or of series comes first.
    pub fn take_holdings(&mut self, file: &File) -> Result<Option<Listed>> {
        let is_chosen = |sheet: usize| {
            let names = file.dialect.blocks.iter().filter_map(|name| self.block_named(name).ok());
            let has_option = |block: &Block| {
                block
                    .history
                    .columns()
                    .any(|column| file.columns.contains_key(&column.name) || file.wanted.contains(&column.name))
            };
            names
                .map(|index| &self.blocks[index])
                .chain(self.blocks.iter().filter(|block| has_option(block)))
                .any(|block| block.sheet == sheet)
        };
        let has_prices = |sheet: usize| {
            let histories =
                self.blocks.iter().filter(|block| block.sheet == sheet && block.purpose == Purpose::History);
            histories.map(|block| &block.history).any(|history| history.is_dated() && history.selection.has_walk)
        };
        let read = |sheet: usize| {
            let purposes: Vec<Purpose> =
                self.blocks.iter().filter(|block| block.sheet == sheet).map(|block| block.purpose).collect();
            let is_known_list = purposes.contains(&Purpose::Holdings) && !purposes.contains(&Purpose::History);
            Some((sheet, holdings::read(&self.sheets[sheet].grid, is_known_list, file.dialect.decimal)?))
        };
        let mut open = (0..self.sheets.len())
            .filter(|&sheet| !self.sheets[sheet].hidden && !is_chosen(sheet) && !has_prices(sheet));
        let Some((sheet, listed)) = open.find_map(read) else { return Ok(None) };
        if listed.holdings.lines.len() > holdings::MOST_LINES {
            let message = format!(
                "The list has {} holdings, and the limit is {}.",
                listed.holdings.lines.len(),
                holdings::MOST_LINES
            );
            return Err(Notice::new(Code::TooLarge, message));
        }
        for block in self.blocks.iter_mut().filter(|block| block.sheet == sheet) {
            block.purpose = Purpose::Holdings;
        }
        self.list = Some(sheet);
        Ok(Some(listed))
    }

    /// The file's one table of outcomes with probabilities, and any doubt about it.
    pub fn outcomes(&self) -> Option<(OutcomeTable, Option<Notice>)> {
        let mut tables = self.blocks.iter().filter(|block| block.purpose == Purpose::Outcomes);
        crate::outcomes::read(&tables.next().filter(|_| tables.next().is_none())?.history)
    }

    /// Puts the user's blocks in use, or else the most upstream history.
    pub fn choose(&mut self, file: &File) -> Result<()> {
        let dialect = file.dialect;
        if dialect.blocks.is_empty() {
            self.choose_history(file)?;
        }
        for name in &dialect.blocks {
            let index = self.block_named(name)?;
            if !self.used.contains(&index) {
                self.used.push(index);
            }
        }
        match self.in_use().find_map(|block| Some((block, block.history.fault.clone()?))) {
            Some((block, fault)) => Err(self.on_sheet(fault, block.sheet)),
            None => Ok(()),
        }
    }

    fn choose_history(&mut self, file: &File) -> Result<()> {
        let dialect = file.dialect;
        let is_workbook = self.sheets.iter().any(|sheet| sheet.name.is_some());
        let sheet = dialect.sheet.as_ref().filter(|_| is_workbook).map(|name| self.sheet_named(name)).transpose()?;
        // A project that names series means a table that has them.
        let names: Vec<&String> = file.columns.keys().chain(file.wanted).collect();
        let has_names = |block: &Block| {
            let own: HashSet<&String> = block.history.columns().map(|column| &column.name).collect();
            block.purpose == Purpose::History && names.iter().all(|name| own.contains(name))
        };
        let by_names = !names.is_empty() && dialect.table.is_none() && self.blocks.iter().any(has_names);
        let is_eligible =
            |block: &Block| sheet.is_none_or(|sheet| block.sheet == sheet) && (!by_names || has_names(block));
        // Beside a list of holdings, a few numbers without dates are its workings.
        let has_holdings = self.blocks.iter().any(|block| is_eligible(block) && block.purpose == Purpose::Holdings);
        let choice = upstream::choose(&self.blocks, &self.sheets, is_eligible);
        let Some(choice) = choice.filter(|choice| !(choice.is_doubtful && has_holdings)) else {
            return Err(self.no_history(self.blocks.iter().filter(|block| is_eligible(block))));
        };
        match dialect.table {
            Some(number) => self.used.push(self.stacked_table(choice.best, number)?),
            None => {
                self.used.push(choice.best);
                self.choice = Some(choice);
            }
        }
        Ok(())
    }

    pub fn in_use(&self) -> impl Iterator<Item = &Block> {
        self.used.iter().map(|&index| &self.blocks[index])
    }

    /// The sheet to show: the one in use, the one asked for, or the first with a block.
    pub fn shown_sheet(&self, dialect: &Dialect) -> usize {
        let asked = dialect.sheet.as_ref().and_then(|name| self.sheet_named(name).ok());
        self.in_use()
            .next()
            .map(|block| block.sheet)
            .or(asked)
            .or(self.blocks.first().map(|block| block.sheet))
            .unwrap_or(0)
    }

    /// `B2:D9`, after the sheet's name where there are several.
    pub fn address(&self, sheet: usize, cells: Extent) -> String {
        match self.sheets[sheet].name.as_ref().filter(|_| self.sheets.len() > 1) {
            Some(name) => format!("{name}!{cells}"),
            None => cells.to_string(),
        }
    }

    /// How a project names the block.
    pub fn key(&self, block: &Block) -> String {
        self.address(block.sheet, block.anchor)
    }

    /// What a person would call the block: its sheet's name if it is that sheet's one history, or else its title.
    pub fn title(&self, block: &Block) -> String {
        let histories =
            self.blocks.iter().filter(|other| other.sheet == block.sheet && other.purpose == Purpose::History);
        let sheet = self.sheets[block.sheet].name.clone().filter(|_| self.sheets.len() > 1);
        let height = |block: &Block| block.extent().bottom - block.extent().top;
        let is_own_sheet = histories.filter(|other| height(other) * 4 >= height(block)).take(2).count() == 1;
        let title = block.history.title.clone();
        let name = if is_own_sheet { sheet.or(title) } else { title };
        name.map_or_else(|| self.address(block.sheet, block.extent()), |name| clipped(&name, 48))
    }

    /// Names the sheet ahead of the message, where there are several.
    pub fn on_sheet(&self, notice: Notice, sheet: usize) -> Notice {
        match self.sheets[sheet].name.as_ref().filter(|_| self.sheets.len() > 1) {
            Some(name) => notice.within(&format!("Sheet {}", quoted(name))),
            None => notice,
        }
    }

    fn sheet_named(&self, name: &str) -> Result<usize> {
        self.sheets.iter().position(|sheet| sheet.name.as_deref() == Some(name)).ok_or_else(|| {
            let names: Vec<&str> = self.sheets.iter().filter_map(|sheet| sheet.name.as_deref()).collect();
            let others = if names.is_empty() {
                "The file is no workbook".to_owned()
            } else {
                format!("There is {}", names.join(", "))
            };
            Notice::new(Code::UnknownSheet, format!("There is no sheet named {}. {others}.", quoted(name)))
        })
    }

    fn block_named(&self, name: &str) -> Result<usize> {
        let (sheet, cell) = match name.rsplit_once('!') {
            Some((sheet, cell)) => (self.sheet_named(sheet)?, cell),
            None => (0, name),
        };
        let is_there = |cell: Extent| {
            let on_sheet = || self.blocks.iter().enumerate().filter(|(_, block)| block.sheet == sheet);
            let inside = on_sheet().find(|(_, block)| block.parts.iter().any(|part| part.overlaps(cell)));
            // A header row that the user has moved down can leave the cell above the table.
            let below =
                || on_sheet().find(|(_, block)| block.anchor.top > cell.top && block.extent().shares_columns(cell));
            inside.or_else(below).map(|(index, _)| index)
        };
        let missing = || Notice::new(Code::UnknownTable, format!("There is no table at {}.", quoted(name)));
        Extent::of_cell_name(cell).and_then(is_there).ok_or_else(missing)
    }

    /// Counts from 1 among the tables above and below the best one.
    fn stacked_table(&self, best: usize, number: usize) -> Result<usize> {
        let best = &self.blocks[best];
        let is_stacked = |block: &Block| block.sheet == best.sheet && block.extent().shares_columns(best.extent());
        let stacked: Vec<usize> = (0..self.blocks.len()).filter(|&index| is_stacked(&self.blocks[index])).collect();
        let missing = || {
            Notice::new(
                Code::UnknownTable,
                format!("There is no table {number}, only {}.", counted(stacked.len(), "table")),
            )
        };
        number.checked_sub(1).and_then(|place| stacked.get(place)).copied().ok_or_else(missing)
    }

    /// Says what was found instead.
    fn no_history<'a>(&self, blocks: impl Iterator<Item = &'a Block>) -> Notice {
        let Some(block) = blocks.min_by_key(|block| block.purpose != Purpose::Holdings) else {
            let message = "This is a list of holdings, not a history. Bring the prices of these positions too.";
            return self
                .list
                .map_or_else(crate::shape::no_numbers, |_| Notice::new(Code::HoldingsWithoutPrices, message));
        };
        let (code, what, advice) = match block.purpose {
            Purpose::Holdings => (
                Code::HoldingsWithoutPrices,
                "a list of holdings or weights",
                "If it is one, bring the prices of these positions too",
            ),
            Purpose::Outcomes => (
                Code::NotAHistory,
                "a table of outcomes with probabilities",
                "Paste just its outcomes and their probabilities, as two columns",
            ),
            _ => (
                Code::NotAHistory,
                "a square matrix",
                "For volatilities and correlations, choose “Type an exercise or assumptions”",
            ),
        };
        let place = self.address(block.sheet, block.extent());
        Notice::new(code, format!("{place} looks like {what}, not a history. {advice}."))
    }
}
