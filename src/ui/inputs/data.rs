//! Where data comes in, what is loaded, and what went wrong with the last attempt.

use crate::ui::exercise::{Chooser, ShortForm};
use leptos::prelude::*;

use super::intake::{FilePicker, take_text};
use crate::import::review::Summary;
use crate::notice::counted;
use crate::text::Format;
use crate::time::Period;
use crate::ui::state::{Data, Page, UNDONE};

/// Longer text would make the editor crawl; the review screen still shows it.
const EDITABLE: u32 = 300_000;

/// "6 daily price series, 2005 to 2022".
fn describe(data: &Data, format: &Format) -> String {
    let held: Vec<&Summary> =
        data.series().filter(|series| series.selected || data.series().all(|other| !other.selected)).collect();
    let Some(first) = held.first() else { return String::new() };
    let mut words = vec![format.count(held.len())];
    words.extend(
        held.iter()
            .all(|series| series.period == first.period && first.period != Period::Undated)
            .then(|| first.period.adjective().to_owned()),
    );
    words.extend(held.iter().all(|series| series.kind == first.kind).then(|| first.kind.noun().to_owned()));
    let dates = || held.iter().filter_map(|series| series.dates.as_ref());
    let extent = match dates().map(|dates| &dates.0).min().zip(dates().map(|dates| &dates.1).max()) {
        Some((from, to)) => {
            let length = if from.get(..4) == to.get(..4) { 10 } else { 4 };
            format!("{} to {}", from.get(..length).unwrap_or(from), to.get(..length).unwrap_or(to))
        }
        None => format!("{} without dates, taken in order", format.counted(first.observations, "row")),
    };
    format!("{} series, {extent}", words.join(" "))
}

#[component]
pub fn DataPanel() -> impl IntoView {
    let page = Page::get();
    let loaded = move || {
        let data = page.data.get()?;
        let credit = data.sample().map(|sample| sample.credit);
        // A sample's flags, such as the Swiss franc's years at its floor, are facts that its user need not check.
        let is_own = data.uploads.iter().any(|upload| upload.sample().is_none());
        let doubts = Some(data.doubts())
            .filter(|&count| count > 0 && is_own)
            .map(|count| view! { <span class="badge warn">{count}" to check"</span> });
        let usage = match &data.readings[..] {
            [only] => only.usage.clone(),
            _ => {
                let left_out = data.series().filter(|series| !series.selected).count();
                (left_out > 0).then(|| {
                    format!(
                        "Used {}. Left out {}.",
                        counted(data.series().count() - left_out, "column"),
                        counted(left_out, "other column")
                    )
                })
            }
        };
        let review = move |_| {
            page.refused.set(None);
            page.reviewing.set(true);
        };
        Some(view! {
            <div class="row loaded">
                <div>
                    <p class="source">{data.label()}</p>
                    <p class="quiet">{describe(&data, &page.format())}" "{doubts}</p>
                    {credit.map(|credit| view! { <p class="quiet">{credit}</p> })}
                </div>
                <button class="link" on:click=review>
                    "Review"
                </button>
            </div>
            {usage.map(|usage| view! { <p class="usage quiet">{usage}</p> })}
        })
    };
    let undo = move || {
        let what = page.undo.with(|undo| undo.as_ref().map(|undo| undo.0.clone()))?;
        let action = if what == UNDONE { "Redo" } else { "Undo" };
        Some(view! {
            <p class="undo quiet" role="status">
                {what}
                " "
                <button class="link" on:click=move |_| page.take_back()>
                    {action}
                </button>
            </p>
        })
    };
    // Phones offer Paste only on something editable.
    let on_input = move |event| {
        take_text(page, event_target_value(&event));
        event_target::<web_sys::HtmlTextAreaElement>(&event).set_value("");
    };
    let assuming = Memo::new(move |_| page.is_assuming());
    view! {
        <Show when=move || !assuming.get()>
            <div class="drop">
                <textarea class="drop-text" aria-label="Paste data here" inputmode="none" on:input=on_input></textarea>
                <p>"Paste from a spreadsheet,"<br />"drop files or "<FilePicker label="browse" /></p>
            </div>
            {loaded}
        </Show>
        <p class="tools">
            <button class="link" on:click=move |_| page.assume(!assuming.get_untracked())>
                {move || if assuming.get() { "Back to data" } else { "Type an exercise or assumptions" }}
            </button>
        </p>
        <Show when=move || assuming.get()>
            <Chooser />
            <Show when=move || page.exercise.form.get().is_some_and(|form| form.is_general()) fallback=ShortForm>
                <super::assumptions::AssumptionsPanel />
            </Show>
        </Show>
        <Refused />
        {undo}
    }
}

#[component]
fn Refused() -> impl IntoView {
    let page = Page::get();
    move || {
        let data = page.refused.get()?;
        if data.is_only_holdings() {
            return Some(view! { <WaitingHoldings count=data.holdings()?.lines.len() /> }.into_any());
        }
        let pasted = if let [only] = &data.uploads[..] { only.text(EDITABLE) } else { None };
        let editor = pasted.map(|text| {
            let text = RwSignal::new(text);
            view! {
                <textarea aria-label="Your data" rows="6" wrap="off" spellcheck="false" bind:value=text></textarea>
                <button on:click=move |_| take_text(page, text.get_untracked())>"Read again"</button>
            }
        });
        Some(
            view! {
                <div class="banner bad refused">
                    <p role="alert">{data.error.as_ref().map(|error| error.message.clone())}</p>
                    {editor}
                    <button on:click=move |_| page.reviewing.set(true)>"Review"</button>
                    <button class="link" on:click=move |_| page.refused.set(None)>
                        "Discard"
                    </button>
                </div>
            }
            .into_any(),
        )
    }
}

#[component]
fn WaitingHoldings(count: usize) -> impl IntoView {
    let page = Page::get();
    view! {
        <div class="banner warn refused">
            <p role="alert">
                "This is a list of "{page.format().counted(count, "holding")}
                ", not a history. Now paste or drop their prices. The figures shown are still those of the earlier data."
            </p>
            <button on:click=move |_| page.join_holdings()>"Match to the loaded series"</button>
            <button class="link" on:click=move |_| page.reviewing.set(true)>
                "Review"
            </button>
            <button class="link" on:click=move |_| page.refused.set(None)>
                "Discard"
            </button>
        </div>
    }
}
