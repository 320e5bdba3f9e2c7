//! The printable report: what was asked, then every result, laid out at the width of a page.

use leptos::prelude::*;

use super::state::{Page, Phase, Tab};
use super::widgets::{Card, DrawWhole, Table, number_cell};
use super::{backtest, contributions, diagnostics, overview, stress};
use crate::export::facts::{self, Fact};
use crate::market::TypedFactor;
use crate::portfolio::{Position, Sizing};

pub fn list(facts: Vec<Fact>) -> impl IntoView {
    view! {
        <dl class="facts">
            {facts
                .into_iter()
                .map(|(label, text)| {
                    view! {
                        <dt>{label}</dt>
                        <dd>{text}</dd>
                    }
                })
                .collect_view()}
        </dl>
    }
}

/// What stands above a page that is laid out for paper.
#[component]
pub fn PrintBar(
    back: Tab,
    waiting: Signal<bool>,
    failed: Signal<bool>,
    #[prop(optional)] children: Option<Children>,
) -> impl IntoView {
    let (page, button) = (Page::get(), NodeRef::<leptos::html::Button>::new());
    Effect::new(move || _ = button.get().map(|button| button.focus()));
    window().scroll_to_with_x_and_y(0.0, 0.0);
    let go_back = move |_| {
        page.tab.set(back);
        request_animation_frame(move || super::tabs::focus(back));
    };
    view! {
        <nav class="masthead report-bar" aria-label="Report">
            <button node_ref=button on:click=go_back>
                "Back"
            </button>
            {children.map(|children| children())}
            <span class="quiet" role="status">
                {move || waiting.get().then_some("Computing the last results…")}
            </span>
            <button class="primary" disabled=move || waiting.get() || failed.get() on:click=|_| _ = window().print()>
                "Print or save as PDF"
            </button>
        </nav>
    }
}

#[component]
pub fn PrintableReport() -> impl IntoView {
    let page = Page::get();
    page.results.resume_all();
    provide_context(DrawWhole);
    let waiting = Memo::new(move |_| page.is_working() || page.results.any_due());
    let today = String::from(js_sys::Date::new_0().to_locale_date_string("sv", &wasm_bindgen::JsValue::UNDEFINED));
    let fault = move || match page.results.task.phase.get() {
        Phase::Failed(refusal) => Some(refusal.message),
        Phase::Cancelled => Some("The calculation was cancelled.".to_owned()),
        _ => None,
    };
    view! {
        <PrintBar back=Tab::Overview waiting=waiting.into() failed=Signal::derive(move || fault().is_some()) />
        <main class="report light" aria-busy=move || waiting.get().to_string()>
            <header>
                <h1>"Value at Risk report"</h1>
                <p class="quiet">{move || page.title()}" · "{today}" · made with Tailrisk"</p>
            </header>
            <Show
                when=move || fault().is_none()
                fallback=move || {
                    view! {
                        <p class="banner bad" role="alert">
                            "There is nothing to report. "
                            {fault}
                        </p>
                    }
                }
            >
                {overview::overview(|| (Warnings(), Inputs()).into_any())}
                <overview::WorkingCard />
                <Show when=move || !page.is_assuming()>
                    <backtest::BacktestTab />
                </Show>
                <contributions::PartsCards />
                <Show when=move || page.project.with(|project| project.hedge.is_some())>
                    <contributions::HedgeCard />
                </Show>
                <Show when=move || page.project.with(|project| project.optimise.is_some())>
                    <contributions::OptimiseCard />
                </Show>
                <Show when=move || {
                    page.project
                        .with(|project| {
                            project.assumptions.is_none() || project.benchmark.is_some() || project.rules.own.is_some()
                        })
                }>
                    <super::limits::LimitsTab />
                </Show>
                <Show when=move || !page.is_assuming() || page.project.with(|project| !project.stress.is_empty())>
                    <stress::CostsCard />
                </Show>
                <Show when=move || !page.is_assuming()>
                    <diagnostics::DiagnosticsTab />
                </Show>
            </Show>
        </main>
    }
}

#[component]
fn Inputs() -> impl IntoView {
    let page = Page::get();
    move || {
        let (overview, format, project) = (page.results.overview.get()?, page.format(), page.project.get());
        let source = page.data.get()?.label();
        let question = facts::question(&source, &overview.summary, &overview.settings, overview.period, &format);
        let conventions = facts::conventions(&overview.settings, &format);
        let row = |(position, valued): (&Position, &crate::PositionReport)| {
            let size = match position.sizing() {
                (Sizing::Weight, weight) => format!("weight {}%", format.number(100.0 * weight, 6)),
                (sizing, size) => format!("{} {}", sizing.noun(), format.number(size, 8)),
            };
            let terms = [size, facts::terms(position, &format)].join(", ").trim_end_matches(", ").to_owned();
            view! {
                <tr>
                    <th scope="row">{position.name()}</th>
                    <td>{terms}</td>
                    {number_cell(valued.value, &|value| format.money(value))}
                </tr>
            }
        };
        let rows =
            project.portfolio.positions.iter().flatten().zip(&overview.summary.positions).map(row).collect_view();
        let typed = project.assumptions.as_ref().and_then(|typed| typed.with_correlations().ok()).map(|typed| {
            let factor = |(index, factor): (usize, &TypedFactor)| {
                let figures = [
                    factor.price,
                    factor.mean.or(factor.alpha),
                    factor.volatility,
                    factor.beta,
                    factor.residual_variance,
                ];
                let figures = figures.map(|figure| number_cell(figure, &|figure| format.number(figure, 5)));
                let earlier =
                    typed.correlation.iter().flat_map(|rows| rows.get(index)).flat_map(|row| row.iter().take(index));
                let correlations: Vec<String> = earlier.map(|&value| format.number(value, 4)).collect();
                view! {
                    <tr>
                        <th scope="row">{factor.name.clone()}</th>
                        {figures}
                        <td>{correlations.join("; ")}</td>
                    </tr>
                }
            };
            let rows = typed.factors.iter().enumerate().map(factor).collect_view();
            let headings = &[
                "Factor, per period",
                "#Price",
                "#Mean or alpha",
                "#Volatility",
                "#Beta",
                "#Residual variance",
                "Correlations with those above",
            ];
            view! {
                <Table label="Assumptions" headings>
                    {rows}
                </Table>
            }
        });
        Some(view! {
            <div class="pair even">
                <Card title="Question">{list(question)}</Card>
                <Card title="Conventions">{list(conventions)}</Card>
            </div>
            <Card title="Portfolio">
                <Table label="Positions" headings=&["Position", "Held as", "#Value"]>
                    {rows}
                </Table>
                {typed}
            </Card>
        })
    }
}

/// Every method's, in full. The page shows only the chosen one's.
#[component]
fn Warnings() -> impl IntoView {
    let (page, results) = (Page::get(), Page::get().results);
    let lines = move || {
        let general = results.overview.get().into_iter().flat_map(|overview| overview.summary.warnings.clone());
        let mut lines: Vec<String> = general.map(|warning| warning.message).collect();
        // A warning that several methods share is given once, under all their names.
        let mut shared: Vec<(String, Vec<String>)> = Vec::new();
        for answer in results.answers.get().into_iter().flatten() {
            for warning in &answer.view.report.warnings {
                match shared.iter_mut().find(|(message, _)| *message == warning.message) {
                    Some((_, methods)) => methods.push(answer.view.method.label()),
                    None => shared.push((warning.message.clone(), vec![answer.view.method.label()])),
                }
            }
        }
        lines.extend(shared.into_iter().map(|(message, methods)| format!("{}: {message}", methods.join("; "))));
        let priced = page.analyses.scenarios.get(None).map(|found| found.value.own.clone()).unwrap_or_default();
        for (scenario, outcome) in page.project.with(|project| project.stress.clone()).iter().zip(priced) {
            lines.extend(outcome.err().map(|fault| format!("{} was not priced: {}", scenario.name, fault.message)));
        }
        if lines.is_empty() {
            lines.push("There are none about the data or the fits.".to_owned());
        }
        lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()
    };
    view! {
        <Card title="Warnings">
            <ul class="listed">{lines}</ul>
        </Card>
    }
}
