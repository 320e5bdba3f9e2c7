//! The tabs over the results.

use leptos::ev::KeyboardEvent;
use leptos::prelude::*;
use wasm_bindgen::JsCast;

use super::state::Page;

/// Each line is a tab's name, which is also its label, and its component.
macro_rules! tabs {
    ($($name:ident => $component:path,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Tab {
            $($name,)*
            /// The printable report, which takes the whole page.
            Report,
            /// The practice questions on paper, which do too.
            Worksheet,
        }

        const TABS: &[(Tab, &str)] = &[$((Tab::$name, stringify!($name)),)*];

        fn content(tab: Tab) -> AnyView {
            match tab {
                $(Tab::$name => untrack($component).into_any(),)*
                Tab::Report | Tab::Worksheet => ().into_any(),
            }
        }
    };
}

tabs! {
    Overview => super::overview::OverviewTab,
    Backtest => super::backtest::BacktestTab,
    Contributions => super::contributions::ContributionsTab,
    Limits => super::limits::LimitsTab,
    Stress => super::stress::StressTab,
    Diagnostics => super::diagnostics::DiagnosticsTab,
    Learn => super::learn::LearnTab,
}

impl Tab {
    pub fn needs_a_portfolio(self) -> bool {
        !matches!(self, Self::Overview | Self::Learn | Self::Report | Self::Worksheet)
    }
}

pub fn focus(tab: Tab) {
    if let Some(button) = TABS.get(tab as usize).and_then(|(_, name)| document().get_element_by_id(name)) {
        _ = button.unchecked_into::<web_sys::HtmlElement>().focus();
    }
}

/// Takes the keyboard past the inputs. A link would not do, since the address's fragment holds shared projects.
#[component]
pub fn Skip() -> impl IntoView {
    let tab = Page::get().tab;
    view! {
        <button class="skip" on:click=move |_| focus(tab.get_untracked())>
            "Skip to the results"
        </button>
    }
}

#[component]
pub fn TabList() -> impl IntoView {
    let Page { tab, exercise, .. } = Page::get();
    let offered = move || {
        TABS.iter()
            .copied()
            .filter(|(own, _)| !(own.needs_a_portfolio() && exercise.stands_alone.get()))
            .collect::<Vec<_>>()
    };
    let on_key = move |event: KeyboardEvent| {
        let tabs = untrack(offered);
        let (now, last) = (tabs.iter().position(|(own, _)| *own == tab.get_untracked()).unwrap_or(0), tabs.len() - 1);
        let next = match event.key().as_str() {
            "ArrowRight" => now + 1,
            "ArrowLeft" => now + last,
            "Home" => 0,
            "End" => last,
            _ => return,
        };
        event.prevent_default();
        tab.set(tabs[next % tabs.len()].0);
        focus(tab.get_untracked());
    };
    let button = move |(own, name): (Tab, &'static str)| {
        let open = move || tab.get() == own;
        view! {
            <button
                role="tab"
                id=name
                aria-selected=move || open().to_string()
                tabindex=move || if open() { 0 } else { -1 }
                on:click=move |_| tab.set(own)
            >
                {name}
            </button>
        }
    };
    view! {
        <div class="tabs" role="tablist" aria-label="Results" on:keydown=on_key>
            {move || offered().into_iter().map(button).collect_view()}
        </div>
    }
}

#[component]
pub fn TabPanel() -> impl IntoView {
    let page = Page::get();
    let open = Memo::new(move |_| page.tab.get());
    // Not aria-busy, which would hold back the headline from screen readers until the last backtest.
    let filling = move || page.is_working() || page.results.current.get() && page.results.any_due();
    let content = move || content(open.get());
    view! {
        <div
            class="panel"
            role="tabpanel"
            data-filling=filling
            aria-labelledby=move || TABS.get(open.get() as usize).map(|tab| tab.1)
        >
            {content}
        </div>
    }
}
