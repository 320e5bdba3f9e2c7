//! Fetches and compiles the worker's code once, so that a new worker needs no network.

use std::cell::RefCell;

use js_sys::{Array, Promise, Uint8Array, WebAssembly};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, future_to_promise};
use web_sys::{Blob, BlobPropertyBag, Response, Url, Worker};

use super::BUILD;

thread_local! {
    /// Of `[script address, compiled module]`.
    static LOADING: RefCell<Option<Promise>> = const { RefCell::new(None) };
}

fn request(path: &str) -> Result<Promise, JsValue> {
    // Trunk does not hash these names; the query keeps a cache from serving another build's.
    Ok(web_sys::window().ok_or("no window")?.fetch_with_str(&format!("{path}?v={BUILD}")))
}

async fn body(request: Promise) -> Result<Uint8Array, JsValue> {
    let response: Response = JsFuture::from(request).await?.unchecked_into();
    if !response.ok() {
        return Err(response.status_text().into());
    }
    Ok(Uint8Array::new(&JsFuture::from(response.array_buffer()?).await?))
}

/// One of the app's own files.
pub async fn fetch_bytes(path: &str) -> Result<Uint8Array, JsValue> {
    body(request(path)?).await
}

async fn load() -> Result<JsValue, JsValue> {
    let (glue, code) = (request("worker.js")?, request("worker_bg.wasm")?);
    let module = JsFuture::from(WebAssembly::compile(&body(code).await?.into())).await?;
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    let parts = Array::of3(&body(glue).await?.into(), &"\n".into(), &include_str!("boot.js").into());
    let script = Url::create_object_url_with_blob(&Blob::new_with_u8_array_sequence_and_options(&parts, &options)?)?;
    Ok(Array::of2(&script.into(), &module).into())
}

pub async fn spawn() -> Result<Worker, JsValue> {
    let loading = LOADING.with_borrow_mut(|loading| loading.get_or_insert_with(|| future_to_promise(load())).clone());
    let parts: Array = JsFuture::from(loading).await.inspect_err(|_| LOADING.set(None))?.unchecked_into();
    let worker = Worker::new(&parts.get(0).as_string().unwrap_or_default())?;
    worker.post_message(&parts.get(1))?;
    Ok(worker)
}
