//! Typed assumptions: the period, the units, and the list of factors.

use leptos::prelude::*;

use super::correlations::Correlations;
use super::factor::FactorForm;
use crate::data::Kind;
use crate::market::{Assumptions, MOST_FACTORS, Stated, TypedFactor, Unit};
use crate::measure::Confidence;
use crate::portfolio::{Asset, Position};
use crate::text::entry;
use crate::ui::state::{Page, new_factor};
use crate::ui::widgets::{Field, Listed, choice, options};

pub fn read<T>(page: Page, read: impl FnOnce(&Assumptions) -> T) -> Option<T> {
    page.project.with(|project| project.assumptions.as_ref().map(read))
}

pub fn edit(page: Page, change: impl FnOnce(&mut Assumptions)) {
    page.project.update(|project| project.assumptions.as_mut().map_or((), change));
}

pub fn per_year(page: Page) -> f64 {
    page.project.with(|project| project.settings.typed_periods_per_year())
}

pub fn stated(page: Page) -> Stated {
    read(page, |typed| typed.stated).unwrap_or_default()
}

/// That at which stand-alone VaRs are stated. Until one is typed, it is the question's.
pub fn var_level(page: Page) -> Confidence {
    stated(page).var_confidence.and_then(|level| level.try_into().ok()).unwrap_or_else(|| page.results.level.get())
}

pub fn period_choices(page: Page) -> AnyView {
    // A year of another length, set under Conventions, is listed as it is.
    let periods = Signal::derive(move || {
        let mut periods = options(&[
            (252.0, "a trading day"),
            (250.0, "a day, of 250"),
            (365.0, "a day, of 365"),
            (52.0, "a week"),
            (12.0, "a month"),
            (1.0, "a year"),
        ]);
        let own = per_year(page);
        if periods.iter().all(|(count, _)| *count != own) {
            periods.push((own, format!("1/{} of a year", page.format().number(own, 6))));
        }
        periods
    });
    let bases = options(&[(true, "per year"), (false, "per period")]);
    let period = choice(
        "A period is",
        periods,
        move || per_year(page),
        move |periods| page.set(|settings| settings.periods_per_year = Some(periods)),
    );
    let basis = choice(
        "Figures are",
        bases,
        move || stated(page).yearly,
        move |yearly| page.project.update(|project| project.state_yearly(yearly)),
    );
    (period, basis).into_any()
}

/// The VaRs stay as they were typed, so the volatilities behind them change.
fn var_level_field(page: Page) -> AnyView {
    let enter = move |text: String| {
        let (old, new) = (var_level(page), entry::confidence(&text)?);
        if page.project.write().state_var_level(old, new) {
            Ok(())
        } else {
            Err("At 50% a VaR says nothing of the volatility.".into())
        }
    };
    view! {
        <Field
            label="Their level"
            unit="%"
            shown=Signal::derive(move || page.format().number(var_level(page).percent(), 12))
            enter
        />
    }
    .into_any()
}

/// A volatility that was typed as that of a bond's price stays so when its yield gets another tenor.
pub fn keep_price_volatility(page: Page, name: &str, old_years: Option<f64>, years: Option<f64>) {
    let Some(ratio) = old_years.zip(years).map(|(old, new)| old / new).filter(|ratio| ratio.is_normal()) else {
        return;
    };
    if stated(page).unit == Unit::PriceVolatility {
        edit(page, |typed| {
            typed
                .factors
                .iter_mut()
                .filter(|factor| factor.name == name)
                .flat_map(|factor| &mut factor.volatility)
                .for_each(|volatility| *volatility *= ratio)
        });
    }
}

pub fn add(page: Page) {
    let known = page.known();
    let names = ('A'..='Z').map(String::from).chain((1..).map(|number| format!("F{number}")));
    let Some(name) = names.into_iter().find(|name| known.iter().all(|known| known.name != *name)) else { return };
    page.edit_positions(|positions| {
        positions.push(Position::Asset(Asset {
            series: Some(name.clone()),
            amount: Some(100_000.0),
            ..Asset::default()
        }))
    });
    edit(page, |typed| {
        let factor = new_factor(name);
        let variance = factor.volatility.unwrap_or_default().powi(2);
        typed
            .factors
            .push(TypedFactor { volatility: factor.volatility.filter(|_| typed.covariance.is_none()), ..factor });
        for (matrix, diagonal) in [(&mut typed.correlation, 1.0), (&mut typed.covariance, variance)] {
            let Some(rows) = matrix else { continue };
            for row in rows.iter_mut() {
                row.push(0.0);
            }
            rows.push([vec![0.0; rows.len()], vec![diagonal]].concat());
        }
    });
}

#[component]
pub fn AssumptionsPanel() -> impl IntoView {
    let page = Page::get();
    let count = Memo::new(move |_| read(page, |typed| typed.factors.len()).unwrap_or(0));
    let has_betas =
        Memo::new(move |_| read(page, |typed| typed.factors.iter().any(|factor| factor.beta.is_some())) == Some(true));
    let market = move || read(page, |typed| typed.market.clone()).flatten().unwrap_or_default();
    let units = options(&[
        (Unit::Percent, "percent"),
        (Unit::Money, "money per unit"),
        (Unit::StandAloneVar, "stand-alone VaR"),
        (Unit::PriceVolatility, "bond price volatility"),
    ]);
    let has_covariances = Memo::new(move |_| read(page, |typed| typed.covariance.is_some()) == Some(true));
    let restate = move |unit| edit(page, |typed| (typed.stated.unit, typed.stated.var_confidence) = (unit, None));
    view! {
        {period_choices(page)}
        <Show when=move || {
            !has_covariances.get()
        }>
            {choice("Stated as", units.clone(), move || stated(page).unit, restate)}
            <Show when=move || stated(page).unit == Unit::StandAloneVar>{var_level_field(page)}</Show>
        </Show>
        <Listed count first=20 nouns="factors" item=|index| view! { <FactorForm index /> }.into_any() />
        {move || {
            has_betas
                .get()
                .then(|| choice(
                    "Betas are to",
                    page.names(|kind| kind == Kind::Price),
                    market,
                    move |name| edit(page, |typed| typed.market = Some(name)),
                ))
        }}
        <button class="link" disabled=move || { count.get() >= MOST_FACTORS } on:click=move |_| untrack(|| add(page))>
            "+ Add factor"
        </button>
        <Show when=move || { count.get() > 1 || has_covariances.get() }>
            <Correlations />
        </Show>
    }
}
