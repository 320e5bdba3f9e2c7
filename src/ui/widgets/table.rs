//! A table that scrolls sideways where it must.

use leptos::prelude::*;

/// A heading that starts with `#` is that of a column of numbers, and with `~` of one that narrow screens drop.
#[component]
pub fn Table(#[prop(into)] label: String, headings: &'static [&'static str], children: Children) -> impl IntoView {
    let heading = |text: &&'static str| view! { <th scope="col" class:number=text.starts_with('#') class:optional=text.starts_with('~')>{text.trim_start_matches(['#', '~'])}</th> };
    view! {
        <div class="scroll" tabindex="0" role="group" aria-label=label.clone()>
            <table aria-label=label.clone()>
                <thead><tr>{headings.iter().map(heading).collect_view()}</tr></thead>
                <tbody>{children()}</tbody>
            </table>
        </div>
    }
}

/// A dash stands for a figure that does not exist.
pub fn number_cell(text: impl Into<Option<String>>) -> impl IntoView {
    view! { <td class="number">{text.into().unwrap_or_else(|| "–".to_owned())}</td> }
}
