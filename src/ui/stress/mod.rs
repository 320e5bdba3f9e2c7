//! The Stress tab: what given moves would cost, and where the portfolio's value may go.

mod editor;

use std::sync::Arc;

use leptos::prelude::*;

use super::state::Page;
use super::status::AnalysisStatus;
use super::widgets::{Card, Chart, Table, number_cell};
use crate::chart::curves::Curves;
use crate::report::scenarios::StressView;
use crate::text::Format;
use crate::{Risk, StressReport};

/// One loss, set against VaR and ES, with its split by position folded beneath.
fn outcome(
    result: &StressReport,
    view: Arc<StressView>,
    risk: Option<&Risk>,
    format: &Format,
) -> impl IntoView + use<> {
    let times = |name: &str, measure: Option<f64>| {
        measure
            .filter(|&measure| measure > 0.0 && result.loss > 0.0)
            .map(|measure| format!("{} {name}", format.times(result.loss / measure)))
    };
    let against: Vec<String> =
        risk.into_iter().flat_map(|risk| [times("VaR", risk.var), times("ES", risk.es)]).flatten().collect();
    let when = result
        .first_date
        .clone()
        .zip(result.last_date.clone())
        .map(|(first, last)| if first == last { first } else { format!("{first} to {last}") });
    // With hundreds of positions, the rows of every scenario at once would hold up the page.
    let (unfolded, own, own_format) = (RwSignal::new(false), result.clone(), format.clone());
    let rows = move || {
        let mut parts: Vec<(&String, &f64)> = view.positions.iter().zip(&own.positions).collect();
        parts.sort_by(|a, b| b.1.total_cmp(a.1));
        let row = |(name, &loss): (&String, &f64)| {
            view! {
                <tr>
                    <th scope="row">{name.clone()}</th>
                    {number_cell(loss, &|loss| own_format.money_like(loss, own.loss))}
                </tr>
            }
        };
        unfolded.get().then(|| parts.into_iter().map(row).collect_view())
    };
    let amount = format!("{} {}", if result.loss < 0.0 { "gains" } else { "loses" }, format.money(result.loss.abs()));
    view! {
        <details>
            <summary on:click=move |_| unfolded.set(true)>
                <span class="method">{result.name.clone()}</span>
                <span>
                    <strong class:tail-text={result.loss > 0.0}>{amount}</strong>
                    " "
                    <span class="quiet">{when}</span>
                </span>
                <span class="count">{against.join(" · ")}</span>
            </summary>
            <div class="statistics long">
                <Table label=format!("{} by position", result.name) headings=&["Position", "#Loss"]>
                    {rows}
                </Table>
            </div>
        </details>
    }
}

#[component]
pub fn StressTab() -> impl IntoView {
    view! {
        <CostsCard />
        <editor::ScenarioEditor />
        <PathsCard />
    }
}

#[component]
pub fn CostsCard() -> impl IntoView {
    let page = Page::get();
    let (analysis, results) = (page.analyses.scenarios, page.results);
    let list = move || {
        let (found, format) = (analysis.get(None)?, page.format());
        let risk = results.chosen_answer().filter(|answer| results.is_current(answer)).map(|answer| answer.risk());
        let view = &found.value;
        let rows = view
            .own
            .iter()
            .flatten()
            .chain(&view.found)
            .map(|result| outcome(result, view.clone(), risk.as_ref(), &format));
        let line = |result: &StressReport| {
            view! {
                <tr>
                    <th scope="row">{result.name.clone()}</th>
                    {number_cell(result.loss, &|loss| format.money(loss))}
                </tr>
            }
        };
        let lines = view.own.iter().flatten().chain(&view.found).map(line).collect_view();
        Some(view! {
            <div class="verdicts" class:stale=!found.current>
                <div hidden>
                    <Table label="Stress losses" headings=&["Scenario", "#Loss"]>
                        {lines}
                    </Table>
                </div>
                {rows.collect_view()}
            </div>
        })
    };
    let introduction = move || {
        let source = if page.is_assuming() {
            "Add a scenario below to see what it would cost."
        } else {
            "Past moves, applied to today's positions and repriced in full."
        };
        format!(
            "{source} VaR and ES are the Overview's, by {} over {}.",
            results.chosen_method().map(|method| method.label()).unwrap_or_default(),
            page.format().counted(page.project.with(|project| project.settings.horizon), page.period().noun())
        )
    };
    view! {
        <Card title="What would it cost?" lead=true>
            <p class="introduction">{introduction}</p>
            <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            {list}
        </Card>
    }
}

#[component]
fn PathsCard() -> impl IntoView {
    let page = Page::get();
    let analysis = page.analyses.paths;
    let stale = Signal::derive(move || analysis.get(None).is_some_and(|found| !found.current));
    let draw = move |width: f64| {
        let fan = analysis.get(None)?.value;
        let [low, lower, median, upper, high] = &fan.quantiles[..] else { return None };
        let mut lines: Vec<_> = fan.paths.iter().map(|path| ("thin bar", "", &path[..])).collect();
        lines.extend([("accent", "high", &high[..]), ("ink", "median", median), ("tail", "low", low)]);
        let chart = Curves {
            titles: (&format!("{}s ahead", fan.period.noun()), "value"),
            lines,
            bands: vec![(low, high), (lower, upper)],
        };
        Some(chart.draw(width, &page.format()))
    };
    let sentence = move || {
        let (fan, format) = (analysis.get(None)?.value, page.format());
        let [low, high] =
            [fan.quantiles.first()?, fan.quantiles.last()?].map(|line| line.last().map(|end| format.money(end.1)));
        let (horizon, paths) = (format.counted(fan.horizon, fan.period.noun()), format.counted(fan.path_count, "path"));
        Some(format!(
            "After {horizon}, {} of {paths} end between {} and {}. They take normal steps; the darker band holds half of them.",
            format.level(fan.level),
            low?,
            high?
        ))
    };
    view! {
        <Card title="Simulated paths">
            <AnalysisStatus task=analysis.task retry=move || analysis.retry() />
            <div class:stale=stale>
                <p class="introduction">{sentence}</p>
                <Chart draw />
            </div>
        </Card>
    }
}
