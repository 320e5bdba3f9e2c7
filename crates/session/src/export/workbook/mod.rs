//! An Excel workbook whose formulas lead from the data to VaR and ES.

mod desk;
mod history;
mod holdings;
mod measures;
mod sheet;
mod values;

#[cfg(test)]
mod tests;

use rust_xlsxwriter::Workbook;
use serde::{Deserialize, Serialize};

use crate::analysis::backtest::Backtest;
use crate::analysis::intervals::Bounds;
use crate::data::Dataset;
use crate::model::{Method, Scaling};
use crate::notice::{Code, Notice, Result};
use crate::project::Project;
use crate::report::Study;
use crate::report::desk::Desk;
use crate::report::{ModelReport, first_risk};
use crate::text::Format;
use holdings::Holdings;
use measures::Steps;
use sheet::{Cell, Sheet, Unit, number, text, unwritable};

/// Spreadsheets crawl beyond this, and writing more would exhaust a worker's memory.
const MOST_CELLS: usize = 2_000_000;
const MOST_COLUMNS: usize = 16_000;
/// The Summary's layout above the positions is fixed, so that other sheets can point into it.
const FIRST_POSITION_ROW: u32 = 17;

/// What to write. Only the first confidence level is used.
#[derive(Clone, Serialize, Deserialize)]
pub struct WorkbookRequest {
    pub project: Project,
    /// The data's name.
    pub source: String,
    /// These two hold what the page has finished.
    pub backtests: Vec<(Method, Backtest)>,
    pub intervals: Vec<(Method, Bounds)>,
}

pub fn write(dataset: &Dataset, request: &WorkbookRequest, progress: &dyn Fn(f64)) -> Result<Vec<u8>> {
    let study = Study::new(dataset, &request.project)?;
    let periods = Method::HISTORICAL.periods(&study.settings);
    check_size(&study, periods)?;
    let holdings = Holdings::new(&study, FIRST_POSITION_ROW)?;
    let (mut sheets, mut names, mut sample) = (Vec::new(), Vec::new(), Vec::new());
    if let Some(joint) = &study.market.assumed {
        let (sheet, own) = measures::assumptions(&holdings, joint);
        sheets.push(sheet);
        names.extend(own);
    } else {
        let column = |sheet: &str, count: usize| format!("'{sheet}'!$B$2:$B${}", count + 1);
        sheets.push(history::data(&study, dataset)?);
        sheets.extend(history::changes_and_gains(&holdings, 1));
        names.push(("Gains", column(history::SINGLE[1], study.gains.len())));
        if periods < study.gains.len() {
            sample = crate::model::historical::past_gains(&study.input(&|_| ()), periods);
            sheets.extend((periods > 1).then(|| history::changes_and_gains(&holdings, periods)).into_iter().flatten());
            names.push((
                "Sample",
                column(if periods > 1 { history::HORIZONS } else { history::SINGLE }[1], sample.len()),
            ));
        }
    }
    let steps = Steps::of(&holdings, &sample);
    let report = |method: &Method| {
        let study = study.for_method(dataset, method);
        (method.label(), study.report(method, &study.fit(method, progress)))
    };
    let models: Vec<_> = request.project.methods().iter().map(report).collect();
    let front = [summary(&holdings, &steps.figures, models.get(request.project.headline)), steps.sheet];
    let (project, method) = (&request.project, &request.project.modelling(request.project.headline));
    let format = Format { currency: project.portfolio.currency.clone().unwrap_or_default(), ..Format::plain() };
    let back = [
        values::results(&study, dataset, request, &models),
        desk::sheet(Desk { dataset, study: &study, method, progress }, project, &format),
        values::notes(&study, request, &models, &format),
    ];
    let mut workbook = Workbook::new();
    for sheet in front.into_iter().chain(sheets).chain(back) {
        workbook.push_worksheet(sheet.finish()?);
    }
    let inputs = [("Confidence", 4), ("Horizon", 5), ("PortfolioValue", 6)];
    let inputs = inputs.map(|(name, row)| (name, format!("Summary!$B${row}")));
    for (name, cells) in inputs.into_iter().chain(names).chain(steps.names) {
        workbook.define_name(name, &format!("={cells}")).map_err(unwritable)?;
    }
    workbook.save_to_buffer().map_err(unwritable)
}

fn check_size(study: &Study, periods: usize) -> Result<()> {
    let (factors, positions) = (study.market.factors.len(), study.positions.len());
    let width = factors + 1 + (factors + positions + 3) * if periods > 1 { 2 } else { 1 };
    let cells =
        if study.gains.is_empty() { factors.saturating_mul(factors) } else { study.gains.len().saturating_mul(width) };
    if cells <= MOST_CELLS && factors.max(positions) <= MOST_COLUMNS {
        return Ok(());
    }
    let message = format!(
        "The workbook would pass the limit of {} million cells. With these positions, a history of {} periods fits.",
        MOST_CELLS / 1_000_000,
        MOST_CELLS / width
    );
    Err(Notice::new(Code::TooLarge, message))
}

/// `chosen` is the method of the page's headline, with its label.
fn summary(holdings: &Holdings, figures: &[(Method, [String; 2])], chosen: Option<&(String, ModelReport)>) -> Sheet {
    let (study, settings) = (holdings.study, &holdings.study.settings);
    let mut sheet = Sheet::new("Summary", &[30.0, 17.0], 6);
    sheet.section("Value at Risk and Expected Shortfall", &[]);
    sheet.row([text(
        "Change a blue cell and the figures follow. Losses are positive; the Notes state the conventions.",
    )]);
    sheet.row([]);
    sheet.row([text("Confidence"), Cell::Input(settings.confidence[0].level(), Unit::Percent)]);
    // Other rules need sheets or repricing for the very horizon.
    let horizon = if settings.scaling == Scaling::Sqrt && !settings.time_decay && settings.autocorrelation == 0.0 {
        Cell::Input
    } else {
        Cell::Number
    };
    let label = format!("Horizon, in {}s", study.market.calendar.period.noun());
    sheet.row([text(label), horizon(settings.horizon as f64, Unit::Plain)]);
    let sum = format!("SUM(F{FIRST_POSITION_ROW}:F{})", FIRST_POSITION_ROW as usize + study.positions.len() - 1);
    let weighted = study.positions.iter().any(|position| position.weight().is_some());
    let value = study.book.value;
    let value = if weighted { Cell::Input(value, Unit::Money) } else { Cell::Formula(sum, value, Unit::Money) };
    sheet.row([text("Portfolio value"), value]);
    sheet.section("Results", &["Method", "VaR", "ES"]);
    for (method, formulas) in figures {
        let report = study.report(method, &study.fit(method, &|_| ()));
        let risk = first_risk(&report);
        let cell = |formula: &String, figure: Option<f64>| {
            figure.map_or(Cell::Blank, |figure| Cell::Formula(formula.clone(), figure, Unit::Money))
        };
        let caution =
            report.warnings.first().map_or(Cell::Blank, |first| text(format!("  As exported: {}", first.message)));
        sheet.row([text(method.label()), cell(&formulas[0], risk.var), cell(&formulas[1], risk.es), caution]);
    }
    let is_live = |label: &str| figures.iter().any(|(method, _)| method.label() == label);
    if let Some((label, report)) = chosen.filter(|(label, report)| !is_live(label) && report.error.is_none()) {
        let (risk, remark) =
            (first_risk(report), "  The method chosen on the page. It does not follow the blue cells.");
        sheet.row([text(label), number(risk.var, Unit::Money), number(risk.es, Unit::Money), text(remark)]);
    }
    sheet.rows = FIRST_POSITION_ROW - 4;
    sheet.section("Positions", &["Position", "Held by", "Size", "Units", "Value per unit", "Value"]);
    holdings.list(&mut sheet);
    sheet
}
