//! Reads the rows of one section: securities, cash and futures, without the totals.

use tailrisk_engine::data::holdings::{Line, Role};
use tailrisk_engine::notice::clipped;

use super::headings::Figure;
use super::table::Section;
use crate::cell::{Class, number};
use crate::words::{List, Words};

const TOTAL: List = List("total|totals|subtotal|sum|summe|gesamt|gesamtwert|totale|totaal|somme|итого|合计|合計");
/// These can stand beside "total" in a total's label, as the words of a company's name do not.
const PORTFOLIO: List = List("portfolio|portefeuille|portafoglio|portafolio|cartera|depot");
const AROUND_TOTAL: List =
    List("account|grand|sub|portfolio|net|assets|market|value|holdings|positions|depot|general|all");
const CASH: List = List("cash|money market|liquidity|liquiditat|liquidites|barbestand|kasse|efectivo|caixa|现金|現金");
const MONEY: List =
    List("us dollar|us dollars|u s dollar|euro|pound sterling|japanese yen|swiss franc|canadian dollar");
const AROUND_CASH: List = List(
    "and|or|other|equivalents|equivalent|investments|balance|net|assets|liabilities|usd|eur|gbp|chf|us|fund|ftx|total|account|position|reserves|sweep",
);
const FUTURE: List = List("future|futures|fut");
const CLASS: List = List("class|type|category|kind|art");
const SIDE: List = List("side|direction|long short|l s|position");

/// What a row turns out to be.
pub enum Row {
    Line(Line),
    /// With its size, if it is meant as the total of everything.
    Total(Option<f64>),
    /// It has a name, and text where its size should be.
    Unreadable,
    /// It stands under the line of the whole portfolio, as a Sharpe ratio does.
    BelowTheWhole,
    Other,
}

pub struct Reader<'a> {
    section: &'a Section<'a>,
    basis: Figure,
    groups: Vec<usize>,
    /// The columns that say what kind of instrument a line is.
    classes: Vec<usize>,
    side: Option<usize>,
    /// What turns a weight without a percent sign into a fraction.
    weight_unit: f64,
    /// Each line's size so far, and how many of them came before the latest total.
    sizes: Vec<f64>,
    totalled: usize,
    /// The line of the whole portfolio has been read.
    is_whole: bool,
}

impl<'a> Reader<'a> {
    pub fn new(section: &'a Section<'a>) -> Option<Self> {
        let texts = || {
            (0..section.headings.len()).filter(|&column| section.is_text(column) && !section.names.contains(&column))
        };
        let has = |column: usize, list| section.headings[column].words.has(list);
        // A broker's "Type" is that of the account, and says "Cash" or "Margin" beside every share.
        let is_account_type =
            |column: usize| section.distinct(column).iter().all(|text| Words::of(text).is(List("cash|margin|short")));
        let securities = section.distinct(section.names[0]).len();
        let is_group = |&column: &usize| {
            let (heading, labels) = (&section.headings[column], section.distinct(column).len());
            !heading.words.is_empty()
                && heading.naming().is_none()
                && (heading.is_group() || (2..securities).contains(&labels))
        };
        Some(Self {
            section,
            basis: section.basis()?,
            groups: texts().filter(is_group).collect(),
            classes: texts().filter(|&column| has(column, CLASS) && !is_account_type(column)).collect(),
            side: texts().find(|&column| has(column, SIDE)),
            weight_unit: weight_unit(section),
            sizes: Vec::new(),
            totalled: 0,
            is_whole: false,
        })
    }

    /// Rows must be read in order.
    pub fn read(&mut self, row: usize) -> Row {
        let section = self.section;
        let names: Vec<&str> = section.names.iter().filter_map(|&column| section.label(row, column)).collect();
        let mut line = self.sized(row);
        let Some(size) = line.value.or(line.quantity).or(line.weight) else {
            let has_text =
                section.column(self.basis).is_some_and(|column| section.grid.class(row, column) == Class::Text);
            return if has_text && !names.is_empty() && section.grid.has(row, Class::Number) {
                Row::Unreadable
            } else {
                Row::Other
            };
        };
        // A total or cash is often labelled in the first column, whatever that holds.
        let first_text = section.grid.cells(row).find(|cell| cell.class == Class::Text).map(|cell| cell.text);
        let label = names.first().copied().or(first_text);
        if self.is_whole {
            return Row::BelowTheWhole;
        }
        if label.is_some_and(|label| Words::of(label).is(PORTFOLIO))
            && self.sizes.len() > 1
            && super::agree(self.sum(), size)
        {
            self.is_whole = true;
            return Row::Total(None);
        }
        if let Some(total) = self.total(label.map(Words::of).unwrap_or_default(), names.is_empty(), size, &line) {
            self.totalled = self.sizes.len();
            return total;
        }
        // Lots that are listed under their position, each by its date, are counted in it already.
        if names.is_empty()
            && section.grid.class(row, section.names[0]) != Class::Empty
            && self.sizes.last().is_some_and(|&parent| size.abs() <= parent.abs())
        {
            return Row::Other;
        }
        self.sizes.push(size);

        line.names = names.iter().map(|name| clipped(name, 80)).collect();
        if line.names.is_empty() {
            line.names.push(label.map_or_else(|| section.grid.line_name(row), |label| clipped(label, 80)));
        }
        let labelled = |&column: &usize| {
            Some((clipped(section.headings[column].text, 40), clipped(section.label(row, column)?, 80)))
        };
        line.groups = self.groups.iter().filter_map(labelled).collect();
        line.role = self.role(row, &line);
        if line.role == Role::Future {
            line.quantity =
                line.quantity.map(|contracts| contracts * section.figure(row, Figure::Multiplier).unwrap_or(1.0));
            // A future's market value is zero, or its gain so far.
            line.value = section
                .figure(row, Figure::Notional)
                .or(line.value.filter(|&value| value != 0.0 && line.quantity.is_none()));
        }
        self.signed(row, &mut line);
        Row::Line(line)
    }

    pub fn sum(&self) -> f64 {
        self.sizes.iter().sum()
    }

    fn sized(&self, row: usize) -> Line {
        let section = self.section;
        let is_marked = section.column(Figure::Weight).is_some_and(|column| section.is_percent(row, column));
        Line {
            value: section
                .figure(row, self.basis)
                .filter(|_| ![Figure::Quantity, Figure::Weight].contains(&self.basis)),
            quantity: section.figure(row, Figure::Quantity),
            weight: section
                .figure(row, Figure::Weight)
                .map(|weight| if is_marked { weight } else { weight * self.weight_unit }),
            price: section.figure(row, Figure::Price),
            ..Line::default()
        }
    }

    /// By its label, or because it adds up the lines above. A company can be called Total, and has a price.
    fn total(&self, label: Words, is_nameless: bool, size: f64, line: &Line) -> Option<Row> {
        let adds_up = |sizes: &[f64]| !sizes.is_empty() && super::agree(sizes.iter().sum(), size);
        let is_sum = adds_up(&self.sizes[self.totalled..]) || adds_up(&self.sizes);
        let (says_total, says_only_total) = (label.has(TOTAL), label.without(&[TOTAL, AROUND_TOTAL]).is_empty());
        let lacks_quantity = self.section.column(Figure::Quantity).is_some() && line.quantity.is_none();
        let is_priced = line.price.is_some() && line.quantity.is_some();
        let is_total = match (says_total, is_nameless) {
            (true, _) => {
                (is_sum || says_only_total || lacks_quantity || is_nameless) && !is_priced && !is_cash_label(&label)
            }
            (false, true) => is_sum && !is_priced,
            (false, false) => false,
        };
        is_total.then(|| Row::Total((says_total && says_only_total && !is_sum).then_some(size)))
    }

    fn role(&self, row: usize, line: &Line) -> Role {
        let classes: Vec<Words> =
            self.classes.iter().filter_map(|&column| self.section.label(row, column)).map(Words::of).collect();
        let names: Vec<Words> = line.names.iter().map(|name| Words::of(name)).collect();
        let has_only_exposure = line.value == Some(0.0)
            && self.section.figure(row, Figure::Notional).is_some_and(|notional| notional != 0.0);
        let ends_in_future =
            |name: &Words| name.text().rsplit_once(' ').is_some_and(|(_, last)| Words::of(last).is(FUTURE));
        if classes.iter().any(|class| class.has(FUTURE)) || has_only_exposure || names.iter().any(ends_in_future) {
            return Role::Future;
        }
        // CASH and USD are tickers too, but money has a price of 1, or 100 like a bond.
        let is_at_par = line.price.is_none_or(|price| price == 0.0 || price == 1.0 || price == 100.0);
        let is_money = |name: &Words| is_cash_label(name) || name.is(MONEY) || name.has(List("money market"));
        let is_named_cash =
            names.iter().any(is_money) || line.names[0].len() == 3 && number::is_currency(&line.names[0]);
        if classes.iter().any(|class| class.has(CASH)) || is_named_cash && is_at_par {
            Role::Cash
        } else {
            Role::Security
        }
    }

    /// Some lists give a short's size as a positive number, and its side apart. Others sign only its quantity.
    fn signed(&self, row: usize, line: &mut Line) {
        let side = self.side.and_then(|column| self.section.label(row, column));
        if side.is_some_and(|side| Words::of(side).is(List("short|s|sell|sold")))
            || line.quantity.is_some_and(|quantity| quantity < 0.0)
        {
            for size in [&mut line.value, &mut line.quantity, &mut line.weight].into_iter().flatten() {
                *size = -size.abs();
            }
        }
    }
}

fn is_cash_label(label: &Words) -> bool {
    label.has(CASH) && label.text().split(' ').map(Words::of).all(|word| word.is(CASH) || word.is(AROUND_CASH))
}

/// Weights are fractions if they make a whole as such, and otherwise in percent if their heading or their size says so.
fn weight_unit(section: &Section) -> f64 {
    let Some(column) = section.column(Figure::Weight) else { return 1.0 };
    let is_named = |&row: &usize| section.label(row, section.names[0]).is_some_and(|name| !Words::of(name).has(TOTAL));
    let weights = || section.rows.clone().filter(is_named).filter_map(|row| section.figure(row, Figure::Weight));
    let (net, gross): (f64, f64) = (weights().sum(), weights().map(f64::abs).sum());
    let is_whole = (net - 1.0).abs() < 0.02 && gross < 5.0;
    if !is_whole && (section.headings[column].is_percent() || gross > 5.0) { 0.01 } else { 1.0 }
}
