//! The search for the conventions behind a figure from elsewhere.

use proptest::prelude::*;
use serde_json::{Value, json};

use super::five_stocks;
use crate::data::Dataset;
use crate::project::Project;
use crate::report::reconcile::{Change, Query, Reconciliation, search};
use crate::testing::analyze_on;
use crate::testing::seeded;
use crate::text::Format;

thread_local! {
    static STOCKS: Dataset = crate::import::sources::dataset(&project("normal", json!({}))).unwrap();
}

fn project(method: &str, mut settings: Value) -> Project {
    (settings["window"], settings["confidence"], settings["simulations"]) = (json!(330), json!([0.95]), json!(500));
    Project::from_json(&five_stocks(settings, json!([{"method": method}])).to_string()).unwrap()
}

fn figure(project: &Project, shortfall: bool) -> f64 {
    let risk = STOCKS.with(|stocks| analyze_on(stocks, project)).unwrap().models.remove(0).risk.remove(0);
    if shortfall { risk.es } else { risk.var }.unwrap()
}

fn find(method: &str, typed: &str, shortfall: bool) -> Reconciliation {
    let (query, mut project) = (
        Query {
            typed: Format::plain().read_figure(typed).unwrap(),
            symbol: if shortfall { "ES" } else { "VaR" }.to_owned(),
        },
        project(method, json!({})),
    );
    project.data.clear();
    STOCKS.with(|stocks| search(stocks, &project, &query, &|_| ())).unwrap()
}

fn any_of(values: Value) -> impl Strategy<Value = Value> {
    prop::sample::select(values.as_array().unwrap().clone())
}

fn conventions() -> impl Strategy<Value = Value> {
    let names = ["quantile", "tail", "returns", "valuation", "mean", "variance", "z", "horizon", "scaling"];
    let values = json!([
        ["linear", "exclusive", "inverse_cdf", "kth_worst"],
        ["exact", "beyond_var", "worst_k"],
        ["simple", "log"],
        ["full", "delta"],
        [true, false],
        ["sample", "population"],
        ["exact", "two_decimals", "twice"],
        [1, 10],
        ["sqrt", "model"],
    ]);
    let each: Vec<_> = values.as_array().unwrap().iter().cloned().map(any_of).collect();
    each.prop_map(move |picked| Value::Object(names.iter().map(|&name| name.to_owned()).zip(picked).collect()))
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn conventions_are_found_that_reproduce_a_figure_made_under_random_ones(
        settings in conventions(),
        method in prop::sample::select(vec!["historical", "normal", "cornish_fisher", "lognormal", "ewma", "monte_carlo"]),
        shortfall: bool,
        reversed: bool,
    ) {
        let mut elsewhere = project(method, settings);
        reversed.then(|| Change::Reversed.apply(&mut elsewhere));
        let typed = format!("{:.2}", figure(&elsewhere, shortfall));
        let found = find(method, &typed, shortfall);
        prop_assert!(!found.matches.is_empty());
        for each in found.matches.iter().filter(|each| !each.changes.iter().any(|change| change.is_slip())) {
            let mut applied = project(method, json!({}));
            for change in each.changes.iter() { change.apply(&mut applied); }
            prop_assert_eq!(&format!("{:.2}", figure(&applied, shortfall)), &typed);
        }
    }
}

#[test]
fn the_fewest_changes_are_named_in_any_unit_and_sign() {
    let theirs = figure(&project("normal", json!({"z": "twice", "mean": false})), false);
    for typed in [format!("{theirs:.2}"), format!("{:.6}%", theirs / 1e4), format!("{:.8}", -theirs / 1e6)] {
        let found = find("normal", &typed, false);
        let [only] = &found.matches[..] else { panic!("{typed}: {found:?}") };
        assert_eq!((only.changes.len(), found.vague), (2, false), "{typed}");
    }
}

#[test]
fn a_bare_percentage_is_found_even_for_another_horizon() {
    let theirs = figure(&project("historical", json!({"horizon": 10})), false);
    assert_eq!(find("historical", &format!("{:.4}", theirs / 1e4), false).matches[0].changes, [Change::Horizon(10)]);
}

#[test]
fn no_match_and_too_few_digits_are_both_said() {
    let nothing = find("normal", "12345.678", false);
    assert!(nothing.matches.is_empty() && nothing.tried > 100);
    assert!(find("historical", "2%", false).vague && find("historical", "21,000", false).vague);
}

#[test]
fn another_length_of_year_is_found_for_typed_yearly_figures() {
    let project = json!({
        "assumptions": {"factors": [{"name": "A", "price": 100, "volatility": 0.25 / 252_f64.sqrt()}]},
        "portfolio": {"positions": [{"type": "asset", "series": "A", "amount": 100_000}]},
        "settings": {"confidence": [0.99], "horizon": 10},
        "models": [{"method": "normal"}],
    });
    let project = Project::from_json(&project.to_string()).unwrap();
    // 25,000 × √(10/days) × z, the last with z = 2.33.
    for (typed, days, changes) in [("11,631.74", 250, 1), ("9,626.50", 365, 1), ("11,650.00", 250, 2)] {
        let query = Query { typed: Format::plain().read_figure(typed).unwrap(), symbol: "VaR".to_owned() };
        let found = search(&Dataset::default(), &project, &query, &|_| ()).unwrap();
        let first = &found.matches.first().expect(typed).changes;
        assert_eq!((first[0], first.len()), (Change::DaysInYear(days), changes), "{typed}");
    }
}
