//! Lessons on the samples that ship with the app.

use super::examples::{Example, Row, es, var};
use super::published::ask;
use crate::report::Report;

const STOCKS: &str = "US stocks";
const RATES: &str = "Euro rates";

fn violations(report: &Report) -> Option<f64> {
    Some(report.models.first()?.backtest.first()?.by_year.iter().find(|year| year.year == 2008)?.violations as f64)
}

macro_rules! rolled {
    ($method:literal) => {
        concat!(r#"{"models":[{"method":""#, $method, r#""}],"backtest":{"window":500},"settings":{"window":null}}"#)
    };
}

macro_rules! holding {
    ($amount:literal) => {
        concat!(
            r#"{"portfolio":{"positions":[{"type":"asset","series":"XOM","amount":"#,
            $amount,
            r#"}]},"models":[{"method":"historical"}]}"#
        )
    };
}

pub static EXAMPLES: [Example; 5] = [
    Example {
        id: "sign",
        title: "The sign-reversal trap",
        source: "After Radukanov, on the US stocks sample",
        note: "Downloads often list the newest price first. Take returns down such a column and every sign is reversed, so the \
            result is a short position's risk. That is how a study of General Motors came to print a 99% VaR of 5.37% for what \
            is 4.27%. Here is the same slip on 100 of Exxon Mobil in 2022, by the conventions of a course.",
        samples: &[STOCKS],
        json: r#"{
            "portfolio": {"currency": "$", "positions": [{"type": "asset", "series": "XOM", "amount": 100}]},
            "settings": {"confidence": [0.99], "window": 250, "returns": "log", "valuation": "delta", "quantile": "kth_worst", "tail": "worst_k"},
            "models": [{"method": "historical"}, {"method": "normal"}]
        }"#,
        rows: &[
            Row::new("VaR, long", holding!(100), var).to(2).because("From the worst falls."),
            Row::new("VaR, signs reversed", holding!(-100), var).to(2).because("From the best rises. It looks just as plausible."),
            Row::new("ES, long", holding!(100), es).to(2),
            Row::new("ES, signs reversed", holding!(-100), es).to(2).because("Check that the worst days listed are days on which the price fell."),
        ],
    },
    Example {
        id: "2008",
        title: "The normal model in 2008",
        source: "US stocks sample",
        note: "A million in the S&P 500, forecast each day from the 500 days before. A right 99% VaR is exceeded two or three \
            times a year. This table counts those of 2008; the backtest counts 2007's too, and its tab shows them \
            arriving in a bunch that autumn.",
        samples: &[STOCKS],
        json: r#"{
            "portfolio": {"currency": "$", "positions": [{"type": "asset", "series": "SP500", "amount": 1000000}]},
            "settings": {"confidence": [0.99], "window": 500, "to": "2008-12-31"},
            "models": [{"method": "normal"}, {"method": "historical"}, {"method": "filtered_historical"}],
            "backtest": {"window": 500}
        }"#,
        rows: &[
            Row::new("Violations in 2008, normal", rolled!("normal"), violations).because("Thin tails, and a volatility two years out of date."),
            Row::new("Historical", rolled!("historical"), violations).because("Real tails, but from the same calm years."),
            Row::new("Filtered historical", rolled!("filtered_historical"), violations).because("Following the volatility matters most."),
        ],
    },
    Example {
        id: "franc",
        title: "The Swiss franc in January 2015",
        source: "Euro rates sample",
        note: "A euro investor owes Swiss francs worth a million, on 14 January 2015. For over three years the central bank has \
            held the franc down, so the history is placid. The next day it lets go. No model of past changes sees a risk that \
            has not yet been in them; that is what stress tests are for.",
        samples: &[RATES],
        json: r#"{
            "portfolio": {"currency": "€", "positions": [{"type": "asset", "amount": -1000000, "fx": {"series": "CHF", "quote": "foreign_per_base"}}]},
            "settings": {"confidence": [0.99], "window": 500, "to": "2015-01-14"},
            "models": [{"method": "historical"}, {"method": "normal"}, {"method": "evt"}],
            "stress": [{"name": "The day after", "from": "2015-01-14", "to": "2015-01-15"}]
        }"#,
        rows: &[
            Row::new("Historical VaR, 99%", ask!(r#""historical""#, 0.99), var),
            Row::new("Peaks-over-threshold VaR, 99.99%", ask!(r#""evt""#, 0.9999), var).because("Once in forty years, by the model made for extremes."),
            Row::new("Loss on 15 January", r#"{"models":[],"stress":[{"from":"2015-01-14","to":"2015-01-15"}]}"#, |report| Some(report.stress.first()?.loss))
                .because("Many times either."),
        ],
    },
    Example {
        id: "short-option",
        title: "A short option, by delta and in full",
        source: "US stocks sample",
        note: "You have sold 1,000 puts on the S&P 500, a month from expiry and 10% out of the money. Their delta is small today, \
            but it grows as the market falls, which a straight line cannot see. The Three valuations card draws the curve.",
        samples: &[STOCKS],
        json: r#"{
            "portfolio": {"currency": "$", "positions": [{"type": "option", "series": "SP500", "right": "put", "strike": 3400, "years": 0.08, "volatility": 0.25, "rate": 0.04, "quantity": -1000}]},
            "settings": {"confidence": [0.99], "window": 1000},
            "models": [{"method": "historical"}, {"method": "monte_carlo"}]
        }"#,
        rows: &[
            Row::new("Historical ES, delta", ask!(r#""historical""#, 0.99, r#""valuation":"delta""#), es).because("A straight line through today's price."),
            Row::new("Delta-gamma", ask!(r#""historical""#, 0.99, r#""valuation":"delta_gamma""#), es).because("A parabola, which closes about half the gap."),
            Row::new("Full", ask!(r#""historical""#, 0.99, r#""valuation":"full""#), es).because("Repriced under each past day."),
        ],
    },
    Example {
        id: "levered-foreign",
        title: "A levered foreign portfolio",
        source: "Both samples",
        note: "A euro investor with a million borrows another, and buys two US shares. Borrowing doubles every figure. The dollar \
            is a second risk factor, which adds to the shares' risk or offsets it according to how the two move together.",
        samples: &[STOCKS, RATES],
        json: r#"{
            "portfolio": {"value": 1000000, "currency": "€", "positions": [
                {"type": "asset", "series": "AAPL", "weight": 1, "fx": {"series": "USD", "quote": "foreign_per_base"}},
                {"type": "asset", "series": "KO", "weight": 1, "fx": {"series": "USD", "quote": "foreign_per_base"}}
            ]},
            "settings": {"confidence": [0.99], "window": 1000},
            "models": [{"method": "normal"}, {"method": "historical"}, {"method": "filtered_historical"}]
        }"#,
        rows: &[
            Row::new("Normal VaR, the shares alone", r#"{"portfolio":{"positions":[{"type":"asset","series":"AAPL","weight":0.5},{"type":"asset","series":"KO","weight":0.5}]},"models":[{"method":"normal"}]}"#, var)
                .because("Nothing borrowed, and the dollar held still."),
            Row::new(
                "With the dollar",
                r#"{"portfolio":{"positions":[{"type":"asset","series":"AAPL","weight":0.5,"fx":{"series":"USD","quote":"foreign_per_base"}},{"type":"asset","series":"KO","weight":0.5,"fx":{"series":"USD","quote":"foreign_per_base"}}]},"models":[{"method":"normal"}]}"#,
                var,
            )
            .because("Little more: risks that are nearly unrelated add as squares."),
            Row::new("The portfolio as it stands", r#"{"models":[{"method":"normal"}]}"#, var).because("Borrowing adds in full."),
        ],
    },
];
