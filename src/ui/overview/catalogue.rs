//! Adds and removes methods.

use leptos::prelude::*;

use crate::model::Method;
use crate::model::reported::Reported;
use crate::project::Project;
use crate::ui::state::Page;

/// Spells out the defaults, so that they can be changed.
pub fn methods_mut(project: &mut Project) -> &mut Vec<Method> {
    let methods = project.methods();
    project.models.insert(methods)
}

#[component]
pub fn Catalogue() -> impl IntoView {
    let page = Page::get();
    let entry = move |method: Method| {
        let (label, about) = (method.label(), method.description());
        let method = StoredValue::new(method);
        let place = move || {
            page.results
                .methods
                .with(|methods| methods.iter().position(|other| method.with_value(|method| other == method)))
        };
        let toggle = move |_| match untrack(place) {
            Some(index) => {
                page.results.chosen.update(|chosen| *chosen -= usize::from(*chosen > index));
                page.project.update(|project| _ = methods_mut(project).remove(index));
            }
            None => page.project.update(|project| methods_mut(project).push(method.get_value())),
        };
        let is_last = move || place().is_some() && page.results.methods.with(Vec::len) == 1;
        view! {
            <label>
                <input type="checkbox" prop:checked=move || place().is_some() disabled=is_last on:change=toggle />
                <span>{label}<small>{about}</small></span>
            </label>
        }
    };
    // Methods whose options were changed are listed too, so that they can be removed.
    let listed = move || {
        // An index usually stands last among prices; the choice shows with the method.
        let market =
            page.instruments().into_iter().rfind(|known| known.kind != crate::Kind::Yield).map(|known| known.name);
        let mut all = Method::all(&market.unwrap_or_default());
        // Where no column says that it is a VaR, the first that is not held is offered, to be changed.
        if let Some(data) =
            page.data.get().filter(|_| !page.is_assuming() && !page.results.methods.get().iter().any(Method::is_stated))
        {
            let spare = data
                .series()
                .find(|series| !series.selected)
                .filter(|_| data.series().any(|series| series.selected && !series.kind.is_level()));
            let spare =
                spare.map(|series| Method::Reported(Reported { var: series.name.clone(), ..Reported::default() }));
            all.extend(data.own_var().map(|(method, _)| method).or(spare));
        }
        for method in page.results.methods.get() {
            if !all.contains(&method) {
                all.push(method);
            }
        }
        all
    };
    let listed = Memo::new(move |_| listed());
    let family = move |&name: &&'static str| {
        let members =
            Memo::new(move |_| listed.get().into_iter().filter(|method| method.family() == name).collect::<Vec<_>>());
        view! {
            <Show when=move || !members.with(Vec::is_empty)>
                <h3>{name}</h3>
                <For each=move || members.get() key=|method| format!("{method:?}") children=entry />
            </Show>
        }
    };
    view! {
        <div class="catalogue" role="group" aria-label="Methods to show">
            {Method::FAMILIES.iter().map(family).collect_view()}
            <h3>"For every method"</h3>
            <super::stressed::Switch />
        </div>
    }
}
