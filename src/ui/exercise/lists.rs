//! The boxes in which outcomes, or the worst few losses, are typed or pasted.

use crate::lessons::forms::EXAMPLE_OBSERVATIONS;
use leptos::prelude::*;

use crate::exercise::{Losses, MOST_COPIES, MOST_PARTS, Part, Worst};
use crate::project::Project;
use crate::text::lists::{is_headed_as_gains, looks_like_returns};
use crate::ui::state::Page;
use crate::ui::widgets::{Field, Ordinal, choice, options};

/// The project holds losses. This says whether the boxes show them as gains.
#[derive(Clone, Copy)]
struct Sign(RwSignal<bool>);

impl Sign {
    fn applied(self, figure: f64) -> f64 {
        if self.0.get() { 0.0 - figure } else { figure }
    }

    /// A heading that is pasted with the figures settles what they are.
    fn follow(self, text: &str) {
        if let Some(are_gains) = is_headed_as_gains(text) {
            self.0.set(are_gains);
        }
    }

    /// What is in the boxes stays as it is, and gets the other meaning.
    fn choice(self, page: Page) -> AnyView {
        let choose = move |are_gains| {
            self.0.set(are_gains);
            page.project.update(|project| {
                let losses: Vec<&mut f64> = match &mut project.losses {
                    Some(Losses::Outcomes { parts }) => parts.iter_mut().flat_map(|part| &mut part.losses).collect(),
                    Some(Losses::Worst(worst)) => worst.losses.iter_mut().collect(),
                    _ => Vec::new(),
                };
                losses.into_iter().for_each(|loss| *loss = 0.0 - *loss);
            });
        };
        choice("Above zero is", options(&[(false, "a loss"), (true, "a gain")]), move || self.0.get(), choose)
    }
}

fn parts(project: &Project) -> &[Part] {
    if let Some(Losses::Outcomes { parts }) = &project.losses { parts } else { &[] }
}

fn edit_parts(page: Page, change: impl FnOnce(&mut Vec<Part>)) {
    page.project.update(|project| {
        if let Some(Losses::Outcomes { parts }) = &mut project.losses {
            change(parts);
        }
    });
}

#[component]
pub fn Outcomes() -> impl IntoView {
    let (page, sign) = (Page::get(), Sign(RwSignal::new(false)));
    let count = Memo::new(move |_| page.project.with(|project| parts(project).len()));
    let add =
        move |_| edit_parts(page, |parts| parts.extend(parts.last().map(|last| Part { copies: 1.0, ..last.clone() })));
    view! {
        {sign.choice(page)}
        <For each=move || 0..count.get() key=|index| *index let:index>
            <Risk index sign removable=Signal::derive(move || count.get() > 1) />
        </For>
        <button class="link" disabled=move || { count.get() >= MOST_PARTS } on:click=add>
            "+ Add an independent risk"
        </button>
    }
}

#[component]
fn Risk(index: usize, sign: Sign, removable: Signal<bool>) -> impl IntoView {
    let page = Page::get();
    provide_context(Ordinal(index + 1));
    let part = Memo::new(move |_| page.project.with(|project| parts(project).get(index).cloned()));
    let change = move |change: &dyn Fn(&mut Part)| edit_parts(page, |parts| parts.get_mut(index).map_or((), change));
    let shown = Signal::derive(move || {
        let (format, Some(part)) = (page.format(), part.get()) else { return String::new() };
        let line = |(&loss, chance): (&f64, &f64)| {
            format!("{}\t{}%", format.number(sign.applied(loss), 12), format.number(100.0 * chance, 10))
        };
        part.losses.iter().zip(&part.probabilities).map(line).collect::<Vec<_>>().join("\n")
    });
    let enter = move |text: String| {
        let [outcomes, chances] = page.format().read_outcomes(&text)?;
        if !removable.get() {
            sign.follow(&text);
        }
        // Beside other risks, a heading speaks only for its own list.
        let sign = is_headed_as_gains(&text).map_or(sign, |are_gains| Sign(RwSignal::new(are_gains)));
        change(&|part| {
            (part.losses, part.probabilities) =
                (outcomes.iter().map(|&outcome| sign.applied(outcome)).collect(), chances.clone())
        });
        Ok(())
    };
    let copies =
        Signal::derive(move || part.get().map(|part| page.format().number(part.copies, 6)).unwrap_or_default());
    let enter_copies = move |text: String| {
        page.format().read_whole(&text, 1..=MOST_COPIES).map(|count| change(&|part| part.copies = count as f64))
    };
    let remove = move |_| {
        page.remember(format!("Removed risk {}.", index + 1));
        edit_parts(page, |parts| _ = parts.remove(index));
    };
    view! {
        <div class="form">
            <Field label="Outcome and probability" lines=4 shown enter />
            <Field label="Independent copies" shown=copies enter=enter_copies />
            <Show when=move || removable.get()>
                <button class="link" aria-label=format!("Remove risk {}", index + 1) on:click=remove>
                    "Remove"
                </button>
            </Show>
        </div>
    }
}

#[component]
pub fn WorstFew(aged: bool) -> impl IntoView {
    let page = Page::get();
    let holds_returns = page.project.with_untracked(
        |project| matches!(&project.losses, Some(Losses::Worst(worst)) if looks_like_returns(&worst.losses)),
    );
    let (sign, were_returns) = (Sign(RwSignal::new(holds_returns)), StoredValue::new(holds_returns));
    let shown = Signal::derive(move || {
        let (format, Some(Losses::Worst(Worst { losses, ages, .. }))) = (page.format(), page.project.get().losses)
        else {
            return String::new();
        };
        let age = |index: usize| ages.get(index).map_or(String::new(), |&age| format!("\t{}", format.number(age, 8)));
        let line = |(index, &loss): (usize, &f64)| format.number(sign.applied(loss), 12) + &age(index);
        losses.iter().enumerate().map(line).collect::<Vec<_>>().join("\n")
    });
    let enter = move |text: String| {
        let format = page.format();
        let [outcomes, ages] = if aged { format.read_aged(&text)? } else { [format.read_list(&text)?, Vec::new()] };
        // Nobody lists only gains, so figures that all have one sign are losses.
        if outcomes.len() > 1 && outcomes.iter().all(|&outcome| outcome * outcomes[0] > 0.0) {
            sign.0.set(outcomes[0] < 0.0);
        }
        // This is guessed only as the list turns into returns, so that the user's correction then holds.
        let are_returns = looks_like_returns(&outcomes);
        let became_returns = are_returns && !were_returns.get_value();
        were_returns.set_value(are_returns);
        if became_returns {
            sign.0.set(true);
        }
        sign.follow(&text);
        page.project.update(|project| {
            if let Some(Losses::Worst(worst)) = &mut project.losses {
                // Returns are the whole sample, and not the worst of the example's.
                worst.observations.take_if(|count| became_returns && *count == EXAMPLE_OBSERVATIONS);
                (worst.losses, worst.ages) =
                    (outcomes.into_iter().map(|outcome| sign.applied(outcome)).collect(), ages);
            }
        });
        Ok(())
    };
    view! {
        {sign.choice(page)}
        <Field
            label=if aged { "Outcome and age, 1 the latest" } else { "Outcomes, as a list or a grid" }
            lines=7
            shown
            enter
        />
    }
}
