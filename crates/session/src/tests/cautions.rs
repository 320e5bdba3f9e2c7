//! Each warning about a figure that misleads, its remedy, and its silence on clean data.

use serde_json::{Value, json};

use super::{altered_stocks, five_stocks, var_of, warns};
use crate::data::Dataset;
use crate::math::testing::{assert_close, normals, students};
use crate::model::Method;
use crate::project::Project;
use crate::report::{Remedy, Study};
use crate::testing::{of_returns, run};
use crate::text::{Format, record, remedies};
use crate::view::cautions::{self, Caution};
use crate::view::overview::{Histogram, Overview};

fn studied(project: &Value) -> (Project, Dataset, Study) {
    let project = Project::from_json(&project.to_string()).unwrap();
    let dataset = crate::import::sources::dataset(&project).unwrap();
    let study = Study::new(&dataset, &project).unwrap();
    (project, dataset, study)
}

/// The first method's, as the page ranks them.
fn ranked(project: &Value) -> Vec<Caution> {
    let (project, dataset, study) = studied(project);
    let method = &project.methods()[0];
    let report = study.report(method, &study.fit(method, &|_| ()));
    cautions::measured(&dataset, &study, (method, &report), study.warnings(), &|_| ())
}

/// The warning must show, and be gone once its remedy is applied, which must give the VaR that it promised.
#[track_caller]
fn remedied(project: &Value, code: &str) -> Caution {
    let caution = ranked(project).into_iter().find(|caution| caution.warning.code == code).expect(code);
    let mut mended = Project::from_json(&project.to_string()).unwrap();
    caution.remedy.as_ref().expect("a remedy").apply(&mut mended);
    let report = crate::analyze(&mended).unwrap();
    let model = &report.models[mended.headline];
    assert!(report.warnings.iter().chain(&model.warnings).all(|warning| warning.code != code), "{code} stays");
    if let Some(promised) = caution.var_after {
        assert_close(model.risk[0].var.unwrap(), promised, 1e-12);
    }
    caution
}

fn of_draws(draws: &[f64], mut settings: Value, model: Value) -> Value {
    settings["confidence"] = json!([0.99]);
    let mut project = of_returns(&draws.iter().map(|draw| draw / 100.0).collect::<Vec<_>>(), settings);
    project["models"] = json!([model]);
    project
}

fn holding(positions: Value, mut settings: Value, method: &str) -> Value {
    (settings["confidence"], settings["window"]) = (json!([0.99]), json!(1000));
    let mut project = five_stocks(settings, json!([{"method": method}]));
    project["portfolio"]["positions"] = positions;
    project
}

fn straddle(quantity: f64) -> Value {
    let leg = |right| json!({"type": "option", "series": "AAPL", "right": right, "strike": 126, "years": 0.1, "volatility": 0.3, "rate": 0.04, "quantity": quantity});
    json!([leg("call"), leg("put")])
}

#[test]
fn smoothed_returns_are_not_scaled_as_if_independent() {
    let mut last = 0.0;
    let smooth = |draw: f64| {
        last = 0.6 * last + draw;
        last
    };
    let draws: Vec<f64> = normals(1, 5000).into_iter().map(smooth).collect();
    let project = of_draws(&draws, json!({"horizon": 12, "mean": false}), json!({"method": "normal"}));
    let sums: Vec<f64> = draws.windows(12).map(|year| 10.0 * year.iter().sum::<f64>()).collect();
    let caution = remedied(&project, "autocorrelated");
    assert_close(caution.var_after.unwrap(), 2.326 * crate::math::stats::standard_deviation(&sums), 0.05);
    assert!(remedies::effect(&caution, Some(var_of(&project)), &Format::plain()).unwrap().ends_with("% more"));
}

#[test]
fn a_long_straddle_owns_up_to_its_decay_and_its_volatility() {
    let project = holding(straddle(100.0), json!({}), "historical");
    assert!(remedied(&project, "decay_ignored").var_after.unwrap() > var_of(&project) + 10.0);

    let weightiest = ranked(&project).remove(0);
    let Some(remedy @ Remedy::StressVolatility { shock, loss }) = weightiest.remedy else { panic!("{weightiest:?}") };
    let mut stressed = Project::from_json(&project.to_string()).unwrap();
    remedy.apply(&mut stressed);
    assert!(shock < 0.0);
    assert_close(crate::analyze(&stressed).unwrap().stress[0].loss, loss, 1e-9);
}

#[test]
fn options_that_are_not_repriced_can_be() {
    remedied(&holding(straddle(-100.0), json!({"valuation": "delta"}), "historical"), "delta_only");
    for method in ["historical", "ewma", "filtered_historical"] {
        remedied(&holding(straddle(-100.0), json!({"horizon": 10}), method), "sqrt_options");
    }
}

#[test]
fn the_lognormal_is_not_for_a_short_book() {
    let amount = |series, amount| json!({"type": "asset", "series": series, "amount": amount});
    let project = holding(json!([amount("AAPL", 1e6), amount("JPM", -8e5)]), json!({}), "lognormal");
    assert_eq!(remedied(&project, "lognormal_leverage").remedy, Some(Remedy::Method(Method::NORMAL)));
}

#[test]
fn a_tail_without_variance_is_named() {
    let draws: Vec<f64> = students(2, 3000, 1.5).iter().map(|draw| draw / 100.0).collect();
    for method in ["student_t", "evt"] {
        remedied(&of_draws(&draws, json!({}), json!({"method": method})), "heavy_tail");
    }
}

#[test]
fn a_tail_with_less_than_one_observation_is_named() {
    remedied(&of_draws(&normals(3, 2000), json!({}), json!({"method": "age_weighted", "decay": 0.9})), "short_sample");
    remedied(&of_draws(&normals(3, 2000), json!({"window": 60}), json!({"method": "historical"})), "short_sample");

    let mut monthly = of_draws(&normals(3, 600), json!({"periods_per_year": 12}), json!({"method": "historical"}));
    monthly["stressed"] = json!(true);
    assert_eq!(run(&monthly).unwrap().models[0].stressed[0].warnings[0].code, "short_sample");
}

#[test]
fn a_drift_that_matters_is_not_scaled_by_the_root_of_time() {
    let draws: Vec<f64> = normals(4, 2000).iter().map(|draw| draw + 0.1).collect();
    remedied(&of_draws(&draws, json!({"horizon": 250}), json!({"method": "normal"})), "sqrt_drift");
}

#[test]
fn warnings_are_ranked_by_their_effect() {
    let mut draws = normals(5, 2000);
    draws[1000..1060].fill(0.0);
    draws.iter_mut().filter(|draw| **draw != 0.0).for_each(|draw| *draw += 0.1);
    let found = ranked(&of_draws(&draws, json!({"horizon": 250}), json!({"method": "normal"})));
    assert_eq!(found.iter().map(|caution| &caution.warning.code).collect::<Vec<_>>(), ["sqrt_drift", "frozen_price"]);
    assert!(found[0].weight > 0.3 && found[1].weight < 0.03);
}

#[test]
fn clean_daily_and_monthly_prices_raise_none() {
    let codes = ["frozen_price", "long_gap", "mixed_periods", "autocorrelated", "lognormal_leverage", "heavy_tail"];
    let models = json!(Method::defaults());
    let mut month = String::new();
    let monthly = altered_stocks(json!({"horizon": 3}), models.clone(), |_, cells| {
        std::mem::replace(&mut month, cells[0][..7].to_owned()) != month
    });
    for project in [five_stocks(json!({"horizon": 10}), models), monthly] {
        let report = run(&project).unwrap();
        assert_eq!(codes.into_iter().find(|code| warns(&report, code)), None);
    }
}

#[test]
fn the_record_names_a_failure_and_the_method_that_did_best() {
    let models = json!([{"method": "historical"}, {"method": "filtered_historical"}, {"method": "normal"}]);
    let mut project = five_stocks(json!({"confidence": [0.99]}), models);
    project["backtest"] = json!({"window": 1000, "refit": 100});
    let report = run(&project).unwrap();
    let backtests: Vec<_> = report.models.iter().map(|model| &model.backtest[0]).collect();
    let sentence = record::sentence(backtests[2], &Format::plain());
    assert!(sentence.starts_with("This method failed") && sentence.contains("where 35 were expected"), "{sentence}");
    assert_eq!((record::best(&backtests), record::best(&backtests[..1])), (Some(1), None));

    let mut undecided = backtests[1].clone();
    undecided.verdict.outcome = crate::analysis::backtest::Outcome::Undecided;
    assert_eq!(record::best(&[backtests[0], backtests[2]]), Some(0));
    assert_eq!(record::best(&[backtests[0], backtests[2], &undecided]), None);
}

#[test]
fn todays_volatility_is_mentioned_only_when_it_is_far_from_the_windows() {
    let climate = |latest: f64| {
        let mut draws = normals(6, 2000);
        draws[1940..].iter_mut().for_each(|draw| *draw *= latest);
        let (.., study) = studied(&of_draws(&draws, json!({}), json!({"method": "historical"})));
        record::climate(Overview::of(&study, Histogram::of(&study).unwrap()).volatility_ratio?, false, &Format::plain())
    };
    assert!(climate(3.0).unwrap().contains("too low") && climate(0.3).unwrap().contains("too high"));
    assert_eq!(climate(1.0), None);
    let followed = record::climate(0.4, true, &Format::plain()).unwrap();
    assert_eq!(followed, "Volatility today, by EWMA, is 40% of this history's, and this method allows for that.");
}

#[test]
fn a_warning_is_folded_if_it_repeats_another_or_moves_nothing() {
    use crate::notice::{Code, Notice};
    let caution = |code, weight| Caution { warning: Notice::new(code, ""), remedy: None, var_after: None, weight };
    let shown = |ranked: &[Caution], horizon| {
        let (shown, folded) = cautions::shown_and_folded(ranked.to_vec(), horizon);
        assert_eq!(shown.len() + folded.len(), ranked.len());
        shown.into_iter().map(|caution| caution.warning.code.to_string()).collect::<Vec<_>>()
    };
    let jumps = [caution(Code::PriceJump, 0.5), caution(Code::PriceJump, 0.5), caution(Code::LongGap, 0.05)];
    assert_eq!(shown(&jumps, 1), ["price_jump", "long_gap"]);
    let slight = [caution(Code::GarchIntegrated, 0.05), caution(Code::LongGap, 0.001)];
    assert_eq!((shown(&slight, 1).len(), shown(&slight, 10)), (0, vec!["garch_integrated".to_owned()]));
}
