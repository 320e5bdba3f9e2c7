//! `window.tailrisk`, for scripts. It has a worker of its own, so the user's work is left alone.

use std::rc::Rc;

use js_sys::{Error, Function, JSON, Object, Promise, Reflect};
use leptos::prelude::window;
use wasm_bindgen::prelude::*;

use crate::worker::protocol::{Reply, Request};
use crate::worker::{Event, Job, Lane};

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
    Promise::new(&mut |resolve: Function, reject: Function| {
        let listener = move |event| {
            _ = match event {
                Event::Reply(Reply::Done, report) => {
                    let report = JSON::parse(&report.as_string().unwrap_or_default());
                    report.map_or_else(
                        |error| reject.call1(&JsValue::NULL, &error),
                        |report| resolve.call1(&JsValue::NULL, &report),
                    )
                }
                Event::Reply(Reply::Refused(refusal), _) => reject.call1(&JsValue::NULL, &Error::new(&refusal.message)),
                _ => return,
            };
        };
        lane.enqueue(Job {
            request: Request::Run,
            dataset: None,
            files: vec![json.clone()],
            listener: Rc::new(listener),
        });
    })
}
