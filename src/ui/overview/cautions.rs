//! The warnings under the headline: the weightiest first, each with its remedy, and the rest folded.

use leptos::prelude::*;

use super::Chosen;
use crate::report::Remedy;
use crate::text::remedies;
use crate::ui::state::{Answer, Page, Tab};
use crate::view::cautions::{self, Caution};

/// It can be undone.
pub fn remedy_button(page: Page, remedy: Remedy) -> Option<impl IntoView> {
    let label = remedies::label(&remedy, &page.results.chosen_method()?, &page.format());
    let done = format!("Applied: {label}.");
    let apply = move |_| {
        page.change(done.clone(), |project| remedy.apply(project));
        if matches!(remedy, Remedy::StressVolatility { .. }) {
            page.tab.set(Tab::Stress);
        }
    };
    Some(view! {
        <button class="link" on:click=apply>
            {label}
        </button>
    })
}

fn item(page: Page, caution: &Caution, answer: &Answer) -> impl IntoView + use<> {
    let effect = remedies::effect(caution, answer.risk().var, &page.format()).map(|effect| format!(" ({effect})"));
    let is_about_data = caution.remedy.is_none() && caution.warning.series.is_some() && !page.is_assuming();
    let review = is_about_data.then(|| {
        view! {
            <button class="link" on:click=move |_| page.reviewing.set(true)>
                "Review the data"
            </button>
        }
    });
    view! {
        <li>
            {caution.warning.message.clone()}" "
            <span class="remedy">
                {caution.remedy.clone().map(|remedy| remedy_button(page, remedy))}{effect}{review}
            </span>
        </li>
    }
}

/// Those of this very answer. The open question stands just above, and is not repeated as a warning.
fn ranked(page: Page, answer: &Answer) -> Vec<Caution> {
    let measured = page.analyses.cautions.get(Some(&answer.view.method));
    let mut ranked = match measured.filter(|found| found.current && page.results.is_current(answer)) {
        Some(found) => found.value.to_vec(),
        None => cautions::unmeasured(answer.warnings()),
    };
    if let Some(data) = page.data.get().filter(|_| page.refused.with(Option::is_none)) {
        ranked.retain(|caution| !data.asks_about(&caution.warning));
    }
    ranked
}

#[component]
pub fn Cautions(chosen: Chosen) -> impl IntoView {
    let page = Page::get();
    let parted = Memo::new(move |_| {
        let part = |answer: Answer| cautions::shown_and_folded(ranked(page, &answer), answer.overview.settings.horizon);
        chosen.answer.get().map(part).unwrap_or_default()
    });
    let list = move |cautions: Vec<Caution>| {
        let answer = chosen.answer.get().filter(|_| !cautions.is_empty())?;
        Some(view! {
            <ul class="warnings" aria-label="Warnings">
                {cautions.iter().map(|each| item(page, each, &answer)).collect_view()}
            </ul>
        })
    };
    let summary = move || {
        let (shown, folded) = parted.get();
        page.format().counted(folded.len(), if shown.is_empty() { "minor warning" } else { "more warning" })
    };
    view! {
        {move || list(parted.get().0)}
        <Show when=move || parted.with(|(_, folded)| !folded.is_empty())>
            <details class="more">
                <summary>{summary}</summary>
                {move || list(parted.get().1)}
            </details>
        </Show>
    }
}
