//! The tabs over the results.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::backtest::BacktestTab;
use super::diagnostics::DiagnosticsTab;
use super::overview::OverviewTab;
use super::state::{Page, Tab};

const TABS: [(Tab, &str); 6] = [
    (Tab::Overview, "Overview"),
    (Tab::Backtest, "Backtest"),
    (Tab::Contributions, "Contributions"),
    (Tab::Stress, "Stress"),
    (Tab::Diagnostics, "Diagnostics"),
    (Tab::Learn, "Learn"),
];

#[component]
pub fn TabList() -> impl IntoView {
    let tab = Page::get().tab;
    let on_key = move |event: KeyboardEvent| {
        let step = match event.key().as_str() {
            "ArrowRight" => 1,
            "ArrowLeft" => TABS.len() - 1,
            _ => return,
        };
        let (next, name) = TABS[(tab.get_untracked() as usize + step) % TABS.len()];
        tab.set(next);
        _ = document().get_element_by_id(name).map(|button| button.unchecked_into::<web_sys::HtmlElement>().focus());
    };
    let button = move |(own, name): (Tab, &'static str)| {
        let open = move || tab.get() == own;
        view! { <button role="tab" id=name aria-selected=move || open().to_string() tabindex=move || if open() { 0 } else { -1 } on:click=move |_| tab.set(own)>{name}</button> }
    };
    view! { <div class="tabs" role="tablist" aria-label="Results" on:keydown=on_key>{TABS.map(button)}</div> }
}

#[component]
pub fn TabPanel() -> impl IntoView {
    let tab = Page::get().tab;
    let open = Memo::new(move |_| tab.get());
    let content = move || match open.get() {
        Tab::Overview => view! { <super::example::ExampleNote /><OverviewTab /> }.into_any(),
        Tab::Backtest => view! { <BacktestTab /> }.into_any(),
        Tab::Contributions => view! { <super::contributions::ContributionsTab /> }.into_any(),
        Tab::Stress => view! { <super::stress::StressTab /> }.into_any(),
        Tab::Diagnostics => view! { <DiagnosticsTab /> }.into_any(),
        Tab::Learn => view! { <super::learn::LearnTab /> }.into_any(),
        Tab::Report => ().into_any(),
    };
    view! { <div class="panel" role="tabpanel" aria-labelledby=move || TABS.get(open.get() as usize).map(|tab| tab.1)>{content}</div> }
}
