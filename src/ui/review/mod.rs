//! The review screen: how each file was read, with every guess open to correction.

mod dialect;
mod preview;
mod series;

use std::rc::Rc;

use leptos::prelude::*;

use super::inputs::FilePicker;
use super::state::{Page, Phase};
use super::status::Progress;
use super::widgets::Modal;
use crate::import::review::Reading;
use crate::worker::protocol::FileOptions;

/// One file on the screen.
#[derive(Clone, Copy)]
struct Reviewed {
    page: Page,
    index: usize,
    reading: Memo<Reading>,
}

impl Reviewed {
    fn options(self) -> FileOptions {
        self.page.reviewed().and_then(|data| Some(data.uploads.get(self.index)?.options.clone())).unwrap_or_default()
    }

    fn change(self, change: impl FnOnce(&mut FileOptions)) {
        self.page.revise(|uploads| uploads.get_mut(self.index).map_or((), |upload| change(&mut upload.options)));
    }
}

#[component]
pub fn Review() -> impl IntoView {
    let page = Page::get();
    let files = move || 0..page.reviewed().map_or(0, |data: Rc<_>| data.uploads.len());
    let refusal = move || {
        let failure = if let Phase::Failed(failure) = page.reading.phase.get() { Some(failure) } else { None };
        failure
            .or(page.reviewed()?.error.clone())
            .map(|error| view! { <p class="banner bad" role="alert">{error.message}</p> })
    };
    view! {
        <Modal title="Review the data" class="review" open=page.reviewing actions=|| view! { <FilePicker label="Add a file" adding=true /> }>
            {refusal}
            <Progress task=page.reading />
            <For each=files key=|index| *index let:index><FileReview index /></For>
        </Modal>
    }
}

#[component]
fn FileReview(index: usize) -> impl IntoView {
    let page = Page::get();
    let reading =
        Memo::new(move |_| page.reviewed().and_then(|data| data.readings.get(index).cloned()).unwrap_or_default());
    let file = Reviewed { page, index, reading };
    let name = move || reading.with(|reading| reading.file.clone());
    let changed = move || file.options() != file.options().unchosen();
    view! {
        <section aria-label=name>
            <header>
                <h3>{name}</h3>
                <Show when=changed>
                    <button class="link" on:click=move |_| file.change(|options| *options = options.unchosen())>
                        "Undo my changes"
                    </button>
                </Show>
                <Show when=move || page.reviewed().is_some_and(|data| data.uploads.len() > 1)>
                    <button class="link" on:click=move |_| page.revise(|uploads| _ = uploads.remove(index))>"Remove this file"</button>
                </Show>
            </header>
            <Show
                when=move || !file.options().parsed
                fallback=|| view! { <p class="quiet">"These series were saved as they had been read. To read their dates or numbers differently, bring the original file again."</p> }
            >
                <dialect::Questions file />
                <dialect::Guesses file />
            </Show>
            <preview::Preview reading />
            <series::SeriesTable file />
        </section>
    }
}
