//! VaR and ES in large type, and the sentence that says what they mean.

use leptos::prelude::*;

use super::Chosen;
use crate::portfolio::Basis;
use crate::report::overview::Overview;
use crate::text::Format;
use crate::text::sentence::Headline;
use crate::ui::state::{Answer, Page};
use crate::ui::widgets::warnings;

fn evidence(overview: &Overview, format: &Format) -> String {
    let span = format.counted(overview.summary.observations, overview.period.noun());
    match &overview.summary.last_date {
        _ if overview.assumed => "these assumptions".to_owned(),
        Some(last) if overview.settings.to.is_some() => format!("the {span} to {last}"),
        _ => format!("the last {span}"),
    }
}

fn figures(answer: &Answer, format: &Format) -> impl IntoView + use<> {
    let (overview, risk) = (&answer.overview, answer.risk());
    let (settings, period) = (&overview.settings, overview.period);
    let level = settings.confidence[0];
    let gross = overview.summary.percent_of.is_some_and(|base| base.basis == Basis::GrossExposure);
    let figure = |class: &'static str, name: String, loss: Option<f64>, percent: Option<f64>| {
        let share = percent.map(|percent| {
            format!("{} of {}", format.percent(percent), if gross { "gross exposure" } else { "the value" })
        });
        view! { <dl class=class><dt>{name}</dt><dd class="figure">{loss.map_or("–".to_owned(), |loss| format.money(loss))}</dd><dd>{share}</dd></dl> }
    };
    let sentence = risk.var.map(|var| {
        let pieces = Headline { level, horizon: settings.horizon, period, relative: !settings.mean, var, es: risk.es }
            .pieces(format);
        let piece = |(index, text): (usize, String)| {
            if index % 2 == 1 { view! { <strong>{text}</strong> }.into_any() } else { text.into_any() }
        };
        (format!("Going by {}, ", evidence(overview, format)), pieces.into_iter().enumerate().map(piece).collect_view())
    });
    let name = format!("Value at Risk · {} · {}", format.level(level), format.counted(settings.horizon, period.noun()));
    view! {
        {figure("var", name, risk.var, risk.var_percent)}
        {figure("es", "Expected Shortfall".to_owned(), risk.es, risk.es_percent)}
        <div class="sentence">
            <p>{sentence}" "{risk.error.map(|error| view! { <span class="bad-text">{error.message}</span> })}</p>
            <p class="quiet">"Method: "{answer.view.method.label()}</p>
        </div>
    }
}

#[component]
pub fn HeadlineCard(chosen: Chosen) -> impl IntoView {
    let page = Page::get();
    let content = move || match chosen.answer.get() {
        Some(answer) => view! {
            <div class="headline">{figures(&answer, &page.format())}</div>
            {warnings([&answer.view.report.warnings[..], &answer.overview.summary.warnings].concat())}
        }
        .into_any(),
        None => view! { <p class="headline quiet">"This method has no result yet."</p> }.into_any(),
    };
    view! { <section class="card lead" class:stale=chosen.stale aria-label="Result" aria-live="polite">{content}</section> }
}
