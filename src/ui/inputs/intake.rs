//! Takes data from the clipboard, from a drop anywhere on the page, and from the file picker.

use js_sys::Uint8Array;
use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DataTransfer, Element, File, FileList, HtmlInputElement};

use super::weights;
use crate::import::limits;
use crate::notice::Notice;
use crate::ui::state::{Arrival, Page, Upload};

pub fn take_text(page: Page, text: String) {
    if !text.trim().is_empty() {
        page.bring(Arrival::Replacing, async move { Ok(vec![Upload::new("Pasted data", text.into())]) });
    }
}

/// `adding` joins the files to those on the review screen.
fn take_files(page: Page, list: &FileList, adding: bool) {
    let files: Vec<File> = (0..list.length()).filter_map(|index| list.get(index)).collect();
    let present = untrack(|| page.reviewed()).filter(|_| adding);
    if files.is_empty() {
        return;
    }
    page.bring(present.as_ref().map_or(Arrival::Replacing, |data| data.arrival), async move {
        limits::check_bytes(files.iter().map(|file| file.size() as u64).sum())?;
        let mut uploads = present.map(|data| data.uploads.clone()).unwrap_or_default();
        for file in files {
            let unreadable = |_| {
                Notice::new("unreadable_file", "It cannot be opened. If it is a folder, drop the files in it.")
                    .within(&file.name())
            };
            let buffer = JsFuture::from(file.array_buffer()).await.map_err(unreadable)?;
            uploads.push(Upload::new(&file.name(), Uint8Array::new(&buffer).into()));
        }
        Ok(uploads)
    });
}

fn take(page: Page, transfer: &DataTransfer) {
    let text = transfer.get_data("text/plain").unwrap_or_default();
    let html = transfer.get_data("text/html").unwrap_or_default();
    match transfer.files() {
        // Spreadsheets also put a picture of the cells on the clipboard; their text comes first.
        Some(files) if files.length() > 0 && !text.trim().contains(['\n', '\t']) => take_files(page, &files, false),
        _ if weights::take(page, &text).is_ok() => {}
        // Some pages' tables copy as one cell per line, and only their markup keeps the rows.
        _ if !text.contains('\t') && html.contains("</td><td") && html.contains("<table") => take_text(page, html),
        _ => take_text(page, text),
    }
}

fn is_in_field(event: &web_sys::Event) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    target.is_some_and(|target| {
        target.matches("input[type=text], input[type=date], textarea:not(.drop-text)").unwrap_or(false)
    })
}

#[component]
pub fn Intake() -> impl IntoView {
    let page = Page::get();
    // Entering a child fires before leaving its parent, so the depth is zero only outside the window.
    let depth = RwSignal::new(0_u32);
    window_event_listener(ev::paste, move |event| {
        if let Some(transfer) = event.clipboard_data().filter(|_| !is_in_field(&event)) {
            event.prevent_default();
            take(page, &transfer);
        }
    });
    window_event_listener(ev::dragenter, move |_| *depth.write() += 1);
    window_event_listener(ev::dragleave, move |_| depth.update(|depth| *depth = depth.saturating_sub(1)));
    window_event_listener(ev::dragover, |event| event.prevent_default());
    window_event_listener(ev::drop, move |event| {
        depth.set(0);
        let has_files = |transfer: &DataTransfer| transfer.files().is_some_and(|files| files.length() > 0);
        if let Some(transfer) = event.data_transfer().filter(|transfer| has_files(transfer) || !is_in_field(&event)) {
            event.prevent_default();
            take(page, &transfer);
        }
    });
    move || (depth.get() > 0).then(|| view! { <div class="drop-veil">"Drop to analyse"</div> })
}

#[component]
pub fn FilePicker(label: &'static str, #[prop(optional)] adding: bool) -> impl IntoView {
    let page = Page::get();
    let on_change = move |event| {
        let input: HtmlInputElement = event_target(&event);
        input.files().into_iter().for_each(|files| take_files(page, &files, adding));
        // So that choosing the same file again is a change.
        input.set_value("");
    };
    view! { <label class="link picker">{label}<input type="file" multiple class="unseen" on:change=on_change /></label> }
}
