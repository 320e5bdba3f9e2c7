//! VaR and ES in large type, and the sentence that says what they mean.

use leptos::prelude::*;

use super::cautions::Cautions;
use super::record::Record;
use super::{Chosen, uncertainty};
use crate::portfolio::Basis;
use crate::text::Format;
use crate::text::sentence::Headline;
use crate::ui::learn::Term;
use crate::ui::state::{Answer, Page};
use crate::view::overview::Overview;

fn input(overview: &Overview, format: &Format) -> String {
    let span = format.counted(overview.summary.observations, overview.period.noun());
    match &overview.summary.last_date {
        _ if overview.assumed => "these assumptions".to_owned(),
        Some(last) if overview.settings.to.is_some() => format!("the {span} to {last}"),
        _ => format!("the last {span}"),
    }
}

/// The interval, which arrives after the figure.
fn interval(chosen: Chosen, shortfall: bool) -> impl IntoView {
    let page = Page::get();
    move || {
        let bounds = uncertainty::bounds(page, &chosen.answer.get()?)?;
        Some(match if shortfall { bounds.es } else { bounds.var } {
            Some(ends) => view! {
                <Term entry="interval" text="95% interval" />
                " "
                <span>{uncertainty::span(ends, &page.format())}</span>
            }
            .into_any(),
            None => view! { <span title=bounds.doubt?.message>"too little data to bound it"</span> }.into_any(),
        })
    }
}

fn figures(chosen: Chosen, answer: &Answer, format: &Format) -> impl IntoView + use<> {
    let (overview, risk) = (&answer.overview, answer.risk());
    let (settings, period) = (&overview.settings, overview.period);
    let level = settings.confidence[0];
    let gross = overview.summary.percent_of.is_some_and(|base| base.basis == Basis::GrossExposure);
    let figure = |class: &'static str,
                  (term, question): (&'static str, String),
                  loss: Option<f64>,
                  percent: Option<f64>| {
        let share = percent.map(|percent| {
            format!("{} of {}", format.percent(percent), if gross { "gross exposure" } else { "the value" })
        });
        let amount = loss.map_or("–".to_owned(), |loss| format.money(loss));
        let lengthy = amount.chars().count() > 15;
        view! {
            <dl class=class>
                <dt>
                    <Term entry=class text=term />
                    {question}
                </dt>
                <dd class="figure" class:lengthy=lengthy>
                    {amount}
                </dd>
                <dd>{share}</dd>
                {overview.is_uncertain().then(|| view! { <dd class="interval">{interval(chosen, class == "es")}</dd> })}
            </dl>
        }
    };
    let liquidity = risk.liquidity_cost.zip(risk.liquidity_var).map(|(cost, var)| {
        view! {
            " With "
            {format.money(cost)}
            " to cross the spread, the liquidity-adjusted VaR is "
            <strong>{format.money(var)}</strong>
            "."
        }
    });
    let hedged = overview.is_hedged.then_some("This book is hedged, so no move of the market changes its value.");
    let sentence = risk.var.filter(|_| !overview.is_hedged).map(|var| {
        let pieces = Headline { level, horizon: settings.horizon, period, relative: !settings.mean, var, es: risk.es }
            .pieces(format);
        let piece = |(index, text): (usize, String)| {
            if index % 2 == 1 { view! { <strong>{text}</strong> }.into_any() } else { text.into_any() }
        };
        let basis =
            if answer.view.method.is_stated() { "your own last forecast".to_owned() } else { input(overview, format) };
        (format!("Going by {basis}, "), pieces.into_iter().enumerate().map(piece).collect_view())
    });
    let question = format!(" · {} · {}", format.level(level), format.counted(settings.horizon, period.noun()));
    view! {
        {figure("var", ("Value at Risk", question), risk.var, risk.var_percent)}
        {figure("es", ("Expected Shortfall", String::new()), risk.es, risk.es_percent)}
        <div class="sentence">
            <p>
                {sentence}{hedged}{liquidity}" "
                {risk.error.map(|error| view! { <span class="bad-text">{error.message}</span> })}
            </p>
            <p class="quiet tools">
                <span>"Method: "{answer.view.method.label()}</span>
                <button class="link" on:click=move |_| chosen.working.set(true)>
                    "Show the working"
                </button>
                <button class="link" on:click=move |_| chosen.reconciling.set(true)>
                    "Why is my number different?"
                </button>
            </p>
        </div>
    }
}

#[component]
pub fn HeadlineCard(chosen: Chosen) -> impl IntoView {
    let page = Page::get();
    let content = move || match chosen.answer.get() {
        Some(answer) => view! { <div class="headline">{figures(chosen, &answer, &page.format())}</div> }.into_any(),
        None => view! { <p class="headline quiet">"This method has no result yet."</p> }.into_any(),
    };
    let has_record = Memo::new(move |_| page.results.overview.get().is_some_and(|overview| overview.is_uncertain()));
    view! {
        <section class="card lead" class:stale=chosen.stale aria-label="Result" aria-live="polite">
            {content}
            <Show when=move || has_record.get()>
                <Record chosen />
            </Show>
            <Cautions chosen />
        </section>
    }
}
