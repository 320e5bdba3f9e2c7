//! The lines under the headline: how its method did in the backtest, which did better, and how calm today is.

use leptos::prelude::*;

use super::Chosen;
use crate::analysis::backtest::Outcome;
use crate::text::record;
use crate::ui::backtest::{best, outcome_mark};
use crate::ui::state::{Page, Phase};

/// The method that did best where that is not the chosen one, with a button to switch.
fn advice(page: Page) -> Option<impl IntoView> {
    let (results, found) = (page.results, best(page).filter(|found| found.current)?);
    let place = results.methods.get().iter().position(|method| *method == found.value.method);
    let best = place.filter(|&place| place != results.chosen.get())?;
    let (label, passed) = (found.value.method.label(), found.value.backtest.verdict.outcome == Outcome::Passed);
    let text = record::advice(&label, passed, results.answer(best)?.risk().var?, &page.format());
    Some(view! {
        " "
        {text}
        " "
        <button class="link" aria-label=format!("Switch to {label}") on:click=move |_| results.chosen.set(best)>
            "Switch"
        </button>
    })
}

/// About the longest that it can be with these methods. It stands unseen behind the sentence, to keep the room.
fn longest(page: Page) -> String {
    let labels = page.results.methods.get().into_iter().map(|method| method.label());
    let label = labels.max_by_key(String::len).unwrap_or_default();
    let answers = page.results.answers.get();
    let largest = answers.iter().flatten().filter_map(|answer| answer.risk().var).fold(0.0, f64::max);
    let advice = record::advice(&label, false, largest, &page.format());
    format!("✕ This method failed its backtest: 100 violations where 100 were expected, in clusters. {advice} Switch")
}

fn climate(page: Page, chosen: Chosen) -> Option<impl IntoView> {
    let answer = chosen.answer.get()?;
    let ratio = answer.overview.volatility_ratio.filter(|_| answer.risk().var.is_some())?;
    let text = record::climate(ratio, answer.view.method.follows_volatility(), &page.format())?;
    Some(view! { <p class="climate">{text}</p> })
}

#[component]
pub fn Record(chosen: Chosen) -> impl IntoView {
    let page = Page::get();
    let backtests = page.analyses.backtests;
    let own = Memo::new(move |_| backtests.get(Some(&page.results.chosen_method()?)));
    let sentence = move || match (own.get(), backtests.task.phase.get()) {
        (_, Phase::Failed(_)) => "This method is untested: the Backtest tab says why.".into_any(),
        (None, Phase::Cancelled) => "This method is untested: its backtest was cancelled.".into_any(),
        (None, _) => "Backtesting this method on this data…".into_any(),
        (Some(found), _) => {
            let (backtest, (class, sign)) = (&found.value.backtest, outcome_mark(&found.value));
            let has_failed = backtest.verdict.outcome == Outcome::Failed;
            view! {
                <span class=class aria-hidden="true">
                    {sign}
                    " "
                </span>
                {record::sentence(backtest, &page.format())}
                {(has_failed && found.current).then(|| advice(page))}
            }
            .into_any()
        }
    };
    view! {
        <p class="record" data-room=move || longest(page)>
            <span class:stale=move || own.get().is_some_and(|found| !found.current)>{sentence}</span>
        </p>
        {move || climate(page, chosen)}
    }
}
