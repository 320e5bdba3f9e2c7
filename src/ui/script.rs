//! `window.tailrisk`, for scripts. It has a worker of its own, so the user's work is left alone.

use js_sys::{Error, JSON, Object, Promise, Reflect};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;

use crate::worker::Lane;
use crate::worker::protocol::Request;

pub fn install() {
    let lane = Lane::default();
    let run = Closure::<dyn Fn(JsValue) -> Promise>::new(move |project| run(&lane, &project));
    let api = Object::new();
    _ = Reflect::set(&api, &"run".into(), &run.into_js_value());
    _ = Reflect::set(&window(), &"tailrisk".into(), &api);
}

/// JSON would write NaN as null, which reads as "use the default". As text it is refused by name.
fn to_json(project: &JsValue) -> Result<JsValue, JsValue> {
    let spell_out = Closure::<dyn Fn(JsValue, JsValue) -> JsValue>::new(|_, value: JsValue| {
        value.as_f64().filter(|number| !number.is_finite()).map_or(value, |number| number.to_string().into())
    });
    if project.is_string() {
        Ok(project.clone())
    } else {
        JSON::stringify_with_replacer(project, spell_out.as_ref()).map(Into::into)
    }
}

fn run(lane: &Lane, project: &JsValue) -> Promise {
    let json = match to_json(project) {
        Ok(json) => json,
        Err(error) => return Promise::reject(&error),
    };
    let answer = lane.clone().ask(Request::Run, None, vec![json]);
    wasm_bindgen_futures::future_to_promise(async move {
        let (_, report) = answer.await.map_err(|refusal| Error::new(&refusal.message))?;
        JSON::parse(&report.as_string().unwrap_or_default())
    })
}
