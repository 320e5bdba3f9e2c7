//! A button that unfolds a panel, which closes on Escape, on a click elsewhere, or when focus leaves.

use leptos::ev;
use leptos::html::{Button, Div};
use leptos::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{Element, EventTarget};

fn closes(event: &ev::MouseEvent) -> bool {
    event_target::<Element>(event).closest(".closes").is_ok_and(|found| found.is_some())
}

/// A click on something of the class `closes` also closes it.
#[component]
pub fn Menu(
    label: &'static str,
    #[prop(default = "link")] class: &'static str,
    #[prop(optional, into)] described: Option<Signal<String>>,
    children: ChildrenFn,
) -> impl IntoView {
    let (open, frame, button) = (RwSignal::new(false), NodeRef::<Div>::new(), NodeRef::<Button>::new());
    let leave = move |target: Option<EventTarget>| {
        let inside = |target: &EventTarget| {
            frame.try_get_untracked().flatten().is_some_and(|frame| frame.contains(target.dyn_ref()))
        };
        if target.is_some_and(|target| !inside(&target)) && open.try_get_untracked() == Some(true) {
            open.set(false);
        }
    };
    let listener = window_event_listener(ev::pointerdown, move |event| leave(event.target()));
    on_cleanup(move || listener.remove());
    let focus_button = move || _ = button.try_get_untracked().flatten().map(|button| button.focus());
    let on_click = move |event: ev::MouseEvent| {
        if closes(&event) {
            open.try_set(false);
        }
    };
    // The focus moves before the item acts, so that a dialog that it opens gives the focus back to the button.
    let before_click = move |event: ev::MouseEvent| {
        if closes(&event) {
            focus_button();
        }
    };
    view! {
        <div
            class="menu"
            node_ref=frame
            on:focusout=move |event| leave(event.related_target())
            on:keydown=move |event| {
                if event.key() == "Escape" {
                    focus_button();
                    open.set(false);
                }
            }
        >
            <button
                node_ref=button
                class=class
                aria-label=move || described.map(|text| text.get())
                aria-expanded=move || open.get().to_string()
                on:click=move |_| open.update(|open| *open = !*open)
            >
                {label}
            </button>
            {move || {
                open.get()
                    .then(|| {
                        view! {
                            <div class="choices" on:click:capture=before_click on:click=on_click>
                                {children()}
                            </div>
                        }
                    })
            }}
        </div>
    }
}
