//! Where two readings stay plausible: the question, and the change that each answer makes.

use serde::{Deserialize, Serialize};
use tailrisk_engine::notice::{Code, Notice, counted};

use super::usage::listed;
use super::{Reading, Summary};
use crate::File;
use crate::document::Document;
use crate::options::{Columns, DateStyle, Decimal, Dialect, Remedy, Separator};
use crate::shape::Guesses;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Question {
    pub text: String,
    /// The first is the reading in use, and choosing it ends the question.
    pub answers: Vec<Answer>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Answer {
    pub label: String,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Change {
    Dates(DateStyle),
    Decimal(Decimal),
    Separator(Separator),
    NewestFirst(bool),
    Blocks(Vec<String>),
    /// The blocks in use, with all that was chosen about them.
    SameBlocks(Vec<String>),
    /// By the key of each series.
    Columns(Vec<(String, Remedy)>),
}

impl Change {
    pub fn apply(&self, dialect: &mut Dialect, columns: &mut Columns) {
        match self {
            Self::Dates(style) => dialect.dates = Some(*style),
            Self::Decimal(mark) => dialect.decimal = Some(*mark),
            Self::NewestFirst(newest_first) => dialect.newest_first = Some(*newest_first),
            // These two give other series, which the options of the present ones would not fit.
            Self::Separator(separator) => {
                (dialect.separator, dialect.blocks) = (Some(*separator), Vec::new());
                columns.clear();
            }
            Self::Blocks(blocks) => {
                let Dialect { encoding, separator, across, .. } = dialect.clone();
                *dialect = Dialect { encoding, separator, across, blocks: blocks.clone(), ..Dialect::default() };
                columns.clear();
            }
            Self::SameBlocks(blocks) => dialect.blocks.clone_from(blocks),
            Self::Columns(remedies) => {
                for (key, remedy) in remedies {
                    remedy.apply(columns.entry(key.clone()).or_default());
                }
            }
        }
    }
}

fn answer(label: impl Into<String>, change: Change) -> Answer {
    Answer { label: label.into(), change }
}

impl Reading {
    /// About the blocks to use, and about how their dates and numbers are written.
    pub(super) fn ask_about_layout(&mut self, document: &Document) {
        self.ask_about_blocks(document);
        if let Some(block) =
            document.choice.as_ref().filter(|choice| choice.is_doubtful).map(|choice| &document.blocks[choice.best])
        {
            let place = document.address(block.sheet, block.extent());
            let message = format!("No table here is plainly a history. {place} was read as one, so check that it is.");
            self.doubts.push(Notice::new(Code::DoubtfulHistory, message));
        }
        let mut asked: Vec<Code> = Vec::new();
        for doubt in &self.doubts {
            let Some(code) = doubt.kind() else { continue };
            // Of joined tables, the one that raised the doubt has the readings to choose from.
            let guesses = document.in_use().map(|block| &block.history.guesses);
            let raised = |guesses: &&Guesses| guesses.questions.iter().any(|own| doubt.message.ends_with(&own.message));
            let of_file = Guesses::new(self.dialect.clone());
            let answers = answers(code, guesses.into_iter().find(raised).unwrap_or(&of_file));
            if !answers.is_empty() && !asked.contains(&code) {
                asked.push(code);
                self.questions.push(Question { text: doubt.message.clone(), answers });
            }
        }
    }

    fn ask_about_blocks(&mut self, document: &Document) {
        let Some(choice) = document.choice.as_ref().filter(|choice| !choice.rivals.is_empty()) else { return };
        let title = |index: usize| document.title(&document.blocks[index]);
        let using = |blocks: &[usize]| {
            Change::Blocks(blocks.iter().map(|&index| document.key(&document.blocks[index])).collect())
        };
        let mut answers =
            vec![answer(format!("Only {}", title(choice.best)), Change::SameBlocks(self.dialect.blocks.clone()))];
        let named = |blocks: &[usize]| {
            let titles: Vec<String> = blocks.iter().take(3).map(|&block| title(block)).collect();
            listed(&titles, blocks.len())
        };
        let text = if choice.joinable.is_empty() {
            answers.push(answer(format!("Only {}", title(choice.rivals[0])), using(&choice.rivals[..1])));
            format!(
                "Which of {} histories is yours? {} was read, and not {}.",
                choice.rivals.len() + 1,
                title(choice.best),
                named(&choice.rivals)
            )
        } else {
            answers.push(answer(format!("Join {}", counted(choice.joinable.len(), "table")), using(&choice.joinable)));
            let others: Vec<usize> = choice.joinable.iter().copied().filter(|&block| block != choice.best).collect();
            format!(
                "Join the tables into one portfolio? Only {} was read, and not {}.",
                title(choice.best),
                named(&others)
            )
        };
        self.doubts.insert(0, Notice::new(Code::SeveralTables, text.clone()));
        self.questions.push(Question { text, answers });
    }

    /// About which columns to hold, and what the held ones are.
    pub(crate) fn ask_about_columns(&mut self, file: &File, document: &Document) {
        let has_chosen = file.columns.values().any(|options| options.selected.is_some() || options.kind.is_some());
        let rivals = document
            .in_use()
            .next()
            .map(|block| &block.history.selection)
            .filter(|_| document.used.len() == 1)
            .map(|selection| &selection.rivals);
        if let Some(rivals) = rivals.filter(|rivals| !rivals.is_empty() && !has_chosen) {
            self.ask_about_rivals(rivals);
        }
        // Columns in the same doubt share one question.
        for code in [Code::AmbiguousKind, Code::LossSign] {
            let held = self.series.iter().filter(|series| series.selected);
            let mut doubtful =
                held.filter_map(|series| Some((series, series.flags.iter().find(|flag| flag.notice.is(code))?)));
            let Some((_, first)) = doubtful.clone().next().filter(|(_, flag)| flag.remedies.len() > 1) else {
                continue;
            };
            let keys: Vec<&String> = doubtful
                .by_ref()
                .filter(|(_, flag)| flag.remedies == first.remedies)
                .map(|(series, _)| &series.key)
                .collect();
            let for_all = |(label, remedy): &(String, Remedy)| {
                answer(label, Change::Columns(keys.iter().map(|&key| (key.clone(), remedy.clone())).collect()))
            };
            let likewise = if keys.len() > 1 {
                format!(" The same goes for {}.", counted(keys.len() - 1, "other column"))
            } else {
                String::new()
            };
            let answers = first.remedies.iter().rev().map(for_all).collect();
            self.questions.push(Question { text: format!("{}{likewise}", first.notice.message), answers });
        }
    }

    /// Only the columns in which the two readings differ are named.
    fn ask_about_rivals(&mut self, rivals: &[usize]) {
        let differing =
            self.series.iter().enumerate().filter(|(index, series)| series.selected != rivals.contains(index));
        let (held, rivals): (Vec<&Summary>, Vec<&Summary>) =
            differing.map(|(_, series)| series).partition(|series| series.selected);
        let names = |series: &[&Summary]| {
            listed(&series.iter().take(2).map(|series| series.name.clone()).collect::<Vec<_>>(), series.len())
        };
        let holding = |wanted: &[&Summary], unwanted: &[&Summary]| {
            let wanted = wanted.iter().map(|series| (series.key.clone(), Remedy::Hold(true)));
            Change::Columns(
                wanted.chain(unwanted.iter().map(|series| (series.key.clone(), Remedy::Hold(false)))).collect(),
            )
        };
        let (text, labels) = if held.is_empty() {
            let text = format!("Hold {} too? What stands among the workings was left out.", names(&rivals));
            (text, ["Leave out".to_owned(), "Hold too".to_owned()])
        } else {
            (
                format!("Which should be held? It is now {}, and not {}.", names(&held), names(&rivals)),
                [names(&held), names(&rivals)],
            )
        };
        let changes = [holding(&held, &rivals), holding(&rivals, &held)];
        let answers = labels.into_iter().zip(changes).map(|(label, change)| answer(label, change)).collect();
        self.doubts.push(Notice::new(Code::AmbiguousColumns, text.clone()));
        self.questions.push(Question { text, answers });
    }
}

fn answers(code: Code, guesses: &Guesses) -> Vec<Answer> {
    let dates = |style: DateStyle| answer(style.label(), Change::Dates(style));
    let decimal = |mark: Decimal| answer(mark.label(), Change::Decimal(mark));
    match (code, guesses.dialect.dates.zip(guesses.other_dates), guesses.dialect.decimal) {
        (Code::AmbiguousDates, Some((taken, other)), _) => vec![dates(taken), dates(other)],
        (Code::AmbiguousNumbers, _, Some(Decimal::Comma)) => vec![decimal(Decimal::Comma), decimal(Decimal::Point)],
        (Code::AmbiguousNumbers, ..) => vec![decimal(Decimal::Point), decimal(Decimal::Comma)],
        (Code::AmbiguousSeparator, ..) => {
            vec![
                answer("one number", Change::Separator(Separator::None)),
                answer("two columns", Change::Separator(Separator::Comma)),
            ]
        }
        (Code::AmbiguousOrder, ..) => {
            vec![answer("newest first", Change::NewestFirst(true)), answer("oldest first", Change::NewestFirst(false))]
        }
        _ => Vec::new(),
    }
}
