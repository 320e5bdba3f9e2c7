//! LibreOffice recalculates the formulas from nothing, and must arrive at the engine's figures.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use serde_json::{Value, json};

use super::{WorkbookRequest, write};
use crate::math::testing::assert_close;
use crate::project::Project;
use crate::testing::{recalculated, rewritten, run, sheets};

fn workbook(project: &Value) -> crate::notice::Result<Vec<u8>> {
    let project = Project::from_json(&project.to_string())?;
    let dataset =
        if project.assumptions.is_some() { Default::default() } else { crate::import::sources::dataset(&project)? };
    write(
        &dataset,
        &WorkbookRequest { project, source: "test".into(), backtests: Vec::new(), intervals: Vec::new() },
        &|_| (),
    )
}

/// A price, a rate, a return with gaps, a P&L with ties, a yield, and a price by differences. May is missing.
fn data() -> Value {
    let wave = |row: usize, speed: f64| (row as f64 * speed).sin() * (row as f64 * 0.37).cos().powi(2);
    let line = |row: usize| {
        let gap = if row % 17 == 5 { String::new() } else { (0.02 * wave(row, 2.3)).to_string() };
        let [price, rate, level, spread] = [(100.0, 4.0, 1.1), (1.2, 0.02, 0.7), (3.0, 0.1, 1.9), (20.0, 2.0, 2.9)]
            .map(|(level, size, speed)| level + size * wave(row, speed));
        let flow = (3.0 * wave(row, 1.3)).round() * 100.0;
        format!(
            "2020-{:02}-{:02},{price},{rate},{gap},{flow},{level},{spread}\n",
            row / 28 + 1 + row / 112,
            row % 28 + 1
        )
    };
    let columns = json!({
        "=1+1": {"kind": "price"}, "FX": {"kind": "price"}, "R": {"kind": "return", "percent": false},
        "Desk": {"kind": "pnl"}, "5Y": {"kind": "yield", "percent": true}, "Oil": {"kind": "price_difference"},
    });
    json!([{"text": format!("Date,=1+1,FX,R,Desk,5Y,Oil\n{}", (0..140).map(line).collect::<String>()), "columns": columns}])
}

fn projects() -> Vec<Value> {
    let share = json!({"type": "asset", "series": "=1+1", "weight": 0.6});
    let option = json!({"type": "option", "series": "=1+1", "right": "put", "strike": 99, "years": 0.2, "volatility": 0.3, "rate": 0.02, "quantity": -900});
    let book = json!([
        share,
        {"type": "asset", "series": "=1+1", "quantity": 700, "fx": {"series": "FX", "quote": "foreign_per_base"}},
        {"type": "asset", "amount": 90_000, "fx": {"series": "FX", "quote": "base_per_foreign"}},
        {"type": "asset", "series": "R", "amount": -250_000},
        {"type": "asset", "series": "Desk", "quantity": 30, "fx": {"series": "FX", "quote": "base_per_foreign"}},
        {"type": "asset", "series": "Oil", "amount": 50_000},
        option,
        {"type": "bond", "face": 400_000, "coupon": 0.04, "years": 4, "curve": [{"years": 5, "series": "5Y"}]},
    ]);
    let observed = [
        json!({}),
        json!({"quantile": "exclusive", "tail": "beyond_var", "returns": "log", "window": 100, "horizon": 10, "z": "twice"}),
        json!({"quantile": "inverse_cdf", "window": 100, "mean": false, "variance": "population", "valuation": "delta"}),
        json!({"quantile": "kth_worst", "tail": "worst_k", "returns": "log", "valuation": "delta_gamma", "window": 100}),
        json!({"horizon": 5, "scaling": "model", "time_decay": true, "valuation": "delta_gamma"}),
        json!({"omit_gaps": true, "autocorrelation": 0.3, "horizon": 3, "scaling": "model"}),
        json!({"omit_stale": true, "tail": "strictly_beyond"}),
        json!({"horizon": 60, "scaling": "model", "time_decay": true}),
        json!({"horizon": 5, "scaling": "model", "returns": "log", "mean": false}),
        json!({"horizon": 4, "time_decay": true, "quantile": "exclusive", "window": 12}),
    ];
    let mut projects: Vec<Value> =
        observed.map(|settings| json!({"data": data(), "portfolio": {"positions": book}, "settings": settings})).into();
    let ties = json!([{"type": "asset", "series": "Desk", "quantity": 0.6}]);
    projects.extend(
        ["exact", "beyond_var", "worst_k"]
            .map(|tail| json!({"data": data(), "portfolio": {"positions": ties}, "settings": {"tail": tail}})),
    );
    projects.push(json!({
        "assumptions": {
            "factors": [{"name": "=1+1", "price": 100, "mean": 0.001, "volatility": 0.02}, {"name": "B", "volatility": 0.01}],
            "correlation": [[1, -0.4], [-0.4, 1]],
        },
        "portfolio": {"positions": [share, option, {"type": "asset", "series": "B", "weight": 0.4}]},
        "settings": {"horizon": 3, "scaling": "model", "time_decay": true},
    }));
    for project in &mut projects {
        project["settings"]["confidence"] = json!([0.95]);
        project["models"] = json!([{"method": "historical"}, {"method": "normal"}, {"method": "cornish_fisher"}]);
    }
    projects
}

/// The first position's size of 0.6 and the level of 0.95, as a user would change them.
const EDITS: [(&str, &str); 2] = [("0.6", "0.35"), ("0.95", "0.9")];

fn edited_project(project: &Value) -> Value {
    let edit = |json: String, (old, new): (&str, &str)| {
        json.replace(&format!("[{old}]"), &format!("[{new}]"))
            .replace(&format!(":{old},"), &format!(":{new},"))
            .replace(&format!(":{old}}}"), &format!(":{new}}}"))
    };
    serde_json::from_str(&EDITS.into_iter().fold(project.to_string(), edit)).unwrap()
}

fn edited(workbook: &[u8]) -> Vec<u8> {
    let edit =
        |xml: String, (old, new): (&str, &str)| xml.replacen(&format!("<v>{old}</v>"), &format!("<v>{new}</v>"), 1);
    rewritten(workbook, &|name, xml| if name.ends_with("sheet1.xml") { EDITS.into_iter().fold(xml, edit) } else { xml })
}

fn assert_figures(workbook: Vec<u8>, project: &Value) {
    let (summary, report) = (sheets(workbook).remove(0).1, run(project).unwrap());
    let mut compared = 0;
    for (label, model) in ["Historical", "Parametric normal", "Cornish-Fisher"].iter().zip(&report.models) {
        let Some(row) = summary.rows().find(|row| row[0] == Data::String((*label).into())) else { continue };
        for (cell, want) in row[1..].iter().zip([model.risk[0].var, model.risk[0].es]) {
            let Data::Float(got) = cell else { panic!("{label} is {cell:?} under {}", project["settings"]) };
            assert_close(*got, want.unwrap(), 1e-9);
            compared += 1;
        }
    }
    assert_eq!(compared, if project["data"].is_null() { 2 } else { 6 });
}

#[test]
#[ignore = "needs LibreOffice, which scripts/test installs"]
fn libreoffice_recalculates_to_the_engines_figures_before_and_after_an_edit() {
    let projects = projects();
    let written: Vec<Vec<u8>> = projects.iter().map(|project| workbook(project).unwrap()).collect();
    let pairs: Vec<Vec<u8>> = written.iter().flat_map(|bytes| [bytes.clone(), edited(bytes)]).collect();
    for ((project, written), pair) in projects.iter().zip(written).zip(recalculated("workbook", &pairs).chunks(2)) {
        assert_figures(pair[0].clone(), project);
        assert_ne!(run(project), run(&edited_project(project)));
        assert_figures(pair[1].clone(), &edited_project(project));
        for ((name, stored), (_, fresh)) in sheets(written).into_iter().zip(sheets(pair[0].clone())) {
            for (row, column, cell) in stored.used_cells() {
                match (cell, &fresh[(row, column)]) {
                    (Data::Float(stored), Data::Float(fresh)) => {
                        assert!(
                            (stored - fresh).abs() <= 1e-9 * (1.0 + stored.abs()),
                            "{name} {row} {column}: {stored}, {fresh}"
                        );
                    }
                    (Data::DateTime(_), Data::DateTime(_)) => {}
                    (stored, fresh) => assert_eq!(stored, fresh, "{name} {row} {column}"),
                }
            }
        }
    }
}

#[test]
#[ignore = "needs LibreOffice, which scripts/test installs"]
fn a_tail_that_rounds_to_no_losses_still_recalculates() {
    let mut project = projects().remove(0);
    project["settings"]["confidence"] = json!([0.999_999_999_999]);
    let fresh = recalculated("far-tail", &[workbook(&project).unwrap()]).remove(0);
    let summary = sheets(fresh).remove(0).1;
    let row = summary.rows().find(|row| row[0] == Data::String("Historical".into())).unwrap();
    let Data::Float(es) = row[2] else { panic!("{row:?}") };
    assert_close(es, run(&project).unwrap().models[0].risk[0].es.unwrap(), 1e-9);
}

#[test]
fn stored_results_are_the_engines_and_a_name_stays_text() {
    for project in projects() {
        assert_figures(workbook(&project).unwrap(), &project);
    }
    let mut written = Xlsx::new(Cursor::new(workbook(&projects()[0]).unwrap())).unwrap();
    assert_eq!(written.worksheet_range("Data").unwrap()[(0, 1)], Data::String("=1+1".into()));
    for name in written.sheet_names() {
        assert!(written.worksheet_formula(&name).unwrap().used_cells().all(|cell| cell.2 != "1+1"));
    }
}

#[test]
fn the_summary_has_the_chosen_method_even_without_formulas_for_it() {
    let mut project = projects().remove(0);
    (project["models"], project["headline"]) = (json!([{"method": "historical"}, {"method": "student_t"}]), json!(1));
    let summary = sheets(workbook(&project).unwrap()).remove(0).1;
    let row = summary.rows().find(|row| row[0] == Data::String("Student t".into())).unwrap();
    let Data::Float(var) = row[1] else { panic!("the VaR is {:?}", row[1]) };
    assert_close(var, run(&project).unwrap().models[1].risk[0].var.unwrap(), 1e-12);
}

#[test]
fn too_many_cells_are_refused_with_the_history_that_fits() {
    let positions = vec![json!({"type": "asset", "series": "FX", "amount": 1}); 15_000];
    let refusal = workbook(&json!({"data": data(), "portfolio": {"positions": positions}})).unwrap_err();
    assert!(refusal.message.ends_with("a history of 133 periods fits."), "{refusal}");
}

#[test]
fn a_result_that_is_no_number_is_stored_as_an_error() {
    use super::sheet::{Cell, Sheet, Unit};
    let mut sheet = Sheet::new("Steps", &[10.0], 1);
    sheet.row([Cell::Formula("0/0".into(), f64::NAN, Unit::Plain)]);
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.push_worksheet(sheet.finish().unwrap());
    let cells = sheets(workbook.save_to_buffer().unwrap()).remove(0).1;
    assert_eq!(cells[(0, 0)], Data::Error(calamine::CellErrorType::Num));
}
