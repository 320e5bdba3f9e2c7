//! Every method's VaR and ES side by side. Choosing a row drives the headline and the charts.

use crate::view::cautions::bears_on;
use leptos::prelude::*;

use super::catalogue::Catalogue;
use super::details::MethodDetails;
use super::uncertainty::{ModelRisk, bounds};
use crate::Outcome;
use crate::analysis::backtest::verdict;
use crate::chart::strip;
use crate::math::stats::extent;
use crate::notice::{Code, Notice};
use crate::text::Format;
use crate::ui::backtest::{best_badge, outcome_mark, tally};
use crate::ui::learn::Term;
use crate::ui::state::{Cached, Page, Phase};
use crate::ui::widgets::{Card, number_cell};
use crate::view::backtesting::BacktestView;

/// A warning in a few words. The headline gives it in full once the row is chosen.
pub fn badge(warning: &Notice) -> Option<impl IntoView + use<>> {
    let words = match warning.kind() {
        Some(Code::CornishFisherDomain) => "outside its valid range",
        Some(Code::ShortSample) => "too few in the tail",
        Some(Code::LossExceedsValue) => "more than can be lost",
        Some(Code::Overlapping) => "overlapping",
        Some(Code::SqrtDrift) => "drift matters",
        Some(Code::DeltaOnly) => "delta only",
        Some(Code::SqrtGarch | Code::SqrtFallback | Code::SqrtOptions) => "scaled by √time",
        Some(Code::OnABound) => "fit on a bound",
        Some(Code::NotTheQuantile) => "not the true quantile",
        Some(Code::GarchIntegrated) => "no long-run level",
        Some(Code::NoClustering) => "no clustering",
        Some(Code::NegativePrices) => "prices below zero",
        Some(Code::RepaidBond) => "bond is repaid",
        Some(Code::LognormalLeverage) => "not for this book",
        Some(Code::HeavyTail) => "no variance",
        // These bear on nearly every row alike, so they would tell no method from another.
        Some(Code::FixedVolatility | Code::DecayIgnored | Code::Autocorrelated) => return None,
        _ => "caution",
    };
    Some(view! {
        <span class="badge warn" title=warning.message.clone()>
            {words}
        </span>
    })
}

#[component]
pub fn MethodsCard(working: RwSignal<bool>) -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let browsing = RwSignal::new(false);
    let domain = Memo::new(move |_| {
        let risks =
            results.answers.with(|answers| answers.iter().flatten().map(|answer| answer.risk()).collect::<Vec<_>>());
        let intervals = results.answers.get().into_iter().flatten().filter_map(|answer| bounds(page, &answer)?.var);
        extent(
            risks.iter().flat_map(|risk| risk.var.into_iter().chain(risk.es)).chain(intervals.flatten()).chain([0.0]),
        )
    });
    let toggle = move || {
        view! {
            <button
                class="link"
                aria-expanded=move || browsing.get().to_string()
                on:click=move |_| browsing.update(|open| *open = !*open)
            >
                "More methods"
            </button>
        }
    };
    view! {
        <Card title="Methods side by side" actions=toggle>
            <Show when=move || browsing.get()>
                <Catalogue />
            </Show>
            <div class="scroll">
                <table class="methods" aria-label="Methods">
                    <thead>
                        <tr>
                            <th scope="col">"Method"</th>
                            <th scope="col" class="number">
                                "VaR"
                            </th>
                            <th scope="col" class="number">
                                "ES"
                            </th>
                            <th scope="col" class="strip">
                                <span class="ink-text">"●"</span>
                                " VaR with its interval\u{2003}"
                                <span class="tail-text">"◆"</span>
                                " ES"
                            </th>
                            <th scope="col" class="tested" data-text="Violations in backtest">
                                <BacktestHeading />
                            </th>
                            <td class="control"></td>
                        </tr>
                    </thead>
                    <tbody>
                        <For each=move || 0..results.methods.with(Vec::len) key=|index| *index let:index>
                            <MethodRow index domain working />
                        </For>
                    </tbody>
                </table>
            </div>
            <MethodDetails />
            <ModelRisk />
        </Card>
    }
}

/// Says how the backtest in the background is getting on.
#[component]
fn BacktestHeading() -> impl IntoView {
    let analysis = Page::get().analyses.backtests;
    let task = analysis.task;
    move || match task.phase.get() {
        Phase::Working if task.slow.get() => view! {
            <span class="optional">"Backtesting "</span>
            <progress aria-label="Backtest" value=move || task.progress.with(|progress| progress.1)></progress>
            <button class="link" aria-label="Cancel the backtest" on:click=move |_| task.stop(Phase::Cancelled)>
                "Cancel"
            </button>
        }
        .into_any(),
        Phase::Cancelled => view! {
            <button class="link" on:click=move |_| analysis.retry()>
                "Run the backtest"
            </button>
        }
        .into_any(),
        Phase::Failed(refusal) if refusal.is(Code::NeedsHistory) => {
            view! { <span class="optional">"No history to backtest on"</span> }.into_any()
        }
        Phase::Failed(refusal) => view! { <span title=refusal.message>"No backtest: see its tab"</span> }.into_any(),
        _ => view! {
            <span class="optional">
                <Term entry="violation" text="Violations" />
                " in backtest"
            </span>
            <span class="narrow-only" aria-hidden="true">
                "Test"
            </span>
        }
        .into_any(),
    }
}

/// "✓ 16 of 10 expected", with the fault in a word.
fn record(found: &Cached<BacktestView>, format: &Format) -> impl IntoView + use<> {
    let backtest = &found.value.backtest;
    let (class, sign) = outcome_mark(&found.value);
    let miscounted = backtest.binomial.is_some_and(crate::analysis::rejects);
    let count = tally(backtest, format);
    let words = match backtest.verdict.outcome {
        Outcome::Passed => count,
        Outcome::Undecided if backtest.missed > 0 && verdict::has_gaps(backtest) => "not tested".to_owned(),
        Outcome::Failed if miscounted => {
            format!("{count} · too {}", if backtest.violations as f64 > backtest.expected { "many" } else { "few" })
        }
        Outcome::Failed => {
            format!("{count} · {}", if verdict::is_clustered(backtest) { "clustered" } else { "too deep" })
        }
        _ => "too little data".to_owned(),
    };
    view! {
        <span class=class class:stale=!found.current title=backtest.verdict.message.clone()>
            {sign}
            <span class="optional">" "{words}</span>
        </span>
    }
}

#[component]
fn MethodRow(index: usize, domain: Memo<(f64, f64)>, working: RwSignal<bool>) -> impl IntoView {
    let page = Page::get();
    let results = page.results;
    let answer = Memo::new(move |_| results.answer(index));
    let is_chosen = move || results.chosen.get() == index;
    let label = move || results.methods.with(|methods| methods.get(index).map(|method| method.label()));
    let badges = move || {
        let answer = answer.get()?;
        let mut warnings = answer.view.report.warnings.clone();
        // An expansion outside its range gives such losses, so the one badge says both.
        let is_out_of_range = warnings.iter().any(|warning| warning.is(Code::CornishFisherDomain));
        warnings.retain(|warning| {
            bears_on(warning, answer.overview.settings.horizon)
                && !(is_out_of_range && warning.is(Code::LossExceedsValue))
        });
        Some(warnings.iter().map(badge).collect_view())
    };
    let backtest =
        Memo::new(move |_| results.methods.with(|methods| page.analyses.backtests.get(Some(methods.get(index)?))));
    let record = move || backtest.get().filter(|_| !page.is_assuming()).map(|found| record(&found, &page.format()));
    let cells = move || {
        let Some(risk) = answer.get().map(|answer| answer.risk()) else {
            return view! {
                <td colspan="3" class="quiet">
                    {move || if results.task.is_working() { "computing…" } else { "not computed" }}
                </td>
            }
            .into_any();
        };
        if let Some(error) = risk.error.as_ref().filter(|_| risk.var.is_none()) {
            let hint = error.is(Code::BadOption).then_some(" Choose this row, and its options appear below the table.");
            return view! {
                <td colspan="3" class="failure">
                    {error.message.clone()}
                    {hint}
                </td>
            }
            .into_any();
        }
        let ((low, high), interval) = (domain.get(), answer.get().and_then(|answer| bounds(page, &answer)?.var));
        let money = |loss: Option<f64>| {
            number_cell(loss, &|loss| page.format().money_like(loss, loss.abs().max(high.max(-low) / 10.0)))
        };
        view! {
            {money(risk.var)}
            {money(risk.es)}
            <td class="strip" inner_html=strip::risk(risk.var, risk.es, interval, (low, high))></td>
        }
        .into_any()
    };
    view! {
        <tr
            class:chosen=is_chosen
            class:stale=move || answer.get().is_some_and(|answer| !results.is_current(&answer))
            on:click=move |_| results.chosen.set(index)
        >
            <th scope="row" data-text=label>
                <label>
                    <input
                        type="radio"
                        name="method"
                        prop:checked=is_chosen
                        on:change=move |_| results.chosen.set(index)
                    />
                    {label}
                </label>
                {badges}
                {move || backtest.get().filter(|found| found.current).map(|found| best_badge(page, &found.value))}
            </th>
            {cells}
            <td class="tested">{record}</td>
            <td class="control">
                <button
                    class="link"
                    aria-label=move || label().map(|label| format!("Working: {label}"))
                    on:click=move |_| working.set(true)
                >
                    "Working"
                </button>
            </td>
        </tr>
    }
}
