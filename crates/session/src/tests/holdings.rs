//! A list of holdings beside prices becomes the portfolio.

use serde_json::{Value, json};

use super::{US_STOCKS, returns_of, var_of, warns};
use crate::math::testing::assert_close;
use crate::report::Report;
use crate::testing::run;

fn with_prices(list: &str) -> Value {
    json!({
        "data": [{"name": "list.csv", "text": list}, {"name": "us", "text": US_STOCKS}],
        "settings": {"confidence": [0.99], "window": 500},
        "models": [{"method": "historical"}],
    })
}

fn values(report: &Report) -> Vec<f64> {
    report.positions.iter().map(|position| position.value.round()).collect()
}

fn var_holding(amounts: &[(&str, f64)]) -> f64 {
    let mut gains = vec![0.0; 500];
    for (series, amount) in amounts {
        gains.iter_mut().zip(returns_of(series, 500)).for_each(|(gain, change)| *gain += amount * change);
    }
    super::plain_var(&gains)
}

#[test]
fn lots_add_up_shorts_stay_totals_are_skipped_and_cash_is_cash() {
    let list = "Account 1234\n\nSymbol,Description,Quantity,Market Value\nAAPL US Equity,Apple,10,\"$60,000\"\n\
                aapl.us,Apple,5,\"$30,000\"\nXOM,Exxon,-20,\"($20,000)\"\nCash,,,\"$30,000\"\nTotal,,,\"$100,000\"";
    let mut project = with_prices(list);
    for _ in 0..2 {
        let report = run(&project).unwrap();
        assert_eq!((values(&report), &report.warnings[..]), (vec![90_000.0, -20_000.0, 30_000.0], &[][..]));
        assert_close(var_of(&project), var_holding(&[("AAPL", 90_000.0), ("XOM", -20_000.0)]), 1e-9);
        project["data"].as_array_mut().unwrap().reverse();
    }
}

#[test]
fn a_quantity_is_held_at_the_last_price_and_a_weight_in_either_unit() {
    let last_of_ko: f64 = US_STOCKS.lines().last().unwrap().split(',').nth(3).unwrap().parse().unwrap();
    assert_close(var_of(&with_prices("Ticker,Shares\nKO,100")), var_holding(&[("KO", 100.0 * last_of_ko)]), 1e-9);
    for list in
        ["Ticker,Weight\nKO,0.7\nJPM,0.3", "Ticker,Weight\nKO,70\nJPM,30", "Ticker;Gewicht\nKO;70,0%\nJPM;30,0%"]
    {
        assert_close(var_of(&with_prices(list)), var_holding(&[("KO", 7e5), ("JPM", 3e5)]), 1e-9);
    }
}

#[test]
fn what_has_no_prices_is_named_with_its_share_and_the_rest_is_not_rescaled() {
    let project = with_prices("Ticker,Weight\nKO,0.6\nNESN SW,0.25\nJPM,0.15");
    let report = run(&project).unwrap();
    let message = &report.warnings.iter().find(|warning| warning.code == "unmatched_holdings").unwrap().message;
    assert!(message.contains("NESN SW") && message.contains("25%"), "{message}");
    assert_close(var_of(&project), var_holding(&[("KO", 6e5), ("JPM", 1.5e5)]), 1e-9);
}

#[test]
fn a_future_adds_exposure_and_no_value() {
    let project = with_prices(
        "Ticker,Asset Class,Market Value,Notional Value\nKO,Equity,500,500\nJPM,Equity,100,100\nSP500,Futures,0,-300",
    );
    let report = run(&project).unwrap();
    assert_eq!((values(&report), warns(&report, "unmatched_holdings")), (vec![500.0, 100.0, 0.0], false));
    assert_close(var_of(&project), var_holding(&[("KO", 500.0), ("JPM", 100.0), ("SP500", -300.0)]), 1e-9);
}

#[test]
fn a_total_that_the_lines_do_not_reach_is_doubted() {
    let report = run(&with_prices("Ticker,Market Value\nKO,500\nJPM,100\nTotal,900")).unwrap();
    assert_eq!((values(&report), warns(&report, "holdings_list")), (vec![500.0, 100.0], true));
}

#[test]
fn the_portfolios_own_line_and_the_ratios_under_it_are_no_holdings() {
    let list = "Ticker,Weight\nKO,70%\nJPM,30%\nPortfolio,100%";
    for (below, is_doubted) in [("", false), ("\nSharpe Ratio,50.8%", true)] {
        let report = run(&with_prices(&format!("{list}{below}"))).unwrap();
        assert_eq!((values(&report), warns(&report, "holdings_list")), (vec![7e5, 3e5], is_doubted));
    }
}

#[test]
fn neither_a_summary_of_the_account_nor_the_funds_own_ticker_is_a_holding() {
    let summarised = "Summary\nAccount,Net Account Value\nBrokerage,600\n\nSymbol,Value\nKO,500\nJPM,100";
    for list in [summarised, "Fund Ticker,Holding Ticker,Market Value\nSP500,KO,500\nSP500,JPM,100"] {
        assert_close(var_of(&with_prices(list)), var_holding(&[("KO", 500.0), ("JPM", 100.0)]), 1e-9);
    }
}

#[test]
fn text_columns_become_groups() {
    let mut project = with_prices("Ticker,Sector,Value\nKO,Staples,500\nJPM,Banks,100\nPFE,Staples,200");
    (project["attribution"], project["group_by"]) = (json!(true), json!("Sector"));
    let report = run(&project).unwrap();
    let groups: Vec<_> =
        report.models[0].risk[0].groups.iter().map(|group| (group.name.as_str(), group.value)).collect();
    assert_eq!(groups, [("Staples", 700.0), ("Banks", 100.0)]);
}

#[test]
fn a_list_alone_is_refused_as_one() {
    let project = json!({"data": [{"name": "list", "text": "Ticker,Weight\nKO,0.7\nJPM,0.3"}]});
    assert_eq!(run(&project).unwrap_err().code, "holdings_without_prices");
}
