//! Bindings to the JavaScript in `web/`, where each function is documented.

use js_sys::{Array, Error, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{Blob, Element};

/// The words of whatever JavaScript threw.
pub fn cause(thrown: &JsValue) -> String {
    thrown.dyn_ref::<Error>().map_or_else(|| "unknown cause".to_owned(), |error| error.message().into())
}

pub mod assets {
    use super::*;

    #[wasm_bindgen(js_namespace = assets)]
    extern "C" {
        #[wasm_bindgen(js_name = isSingleFile)]
        pub fn is_single_file() -> bool;
        #[wasm_bindgen(catch)]
        pub async fn bytes(name: &str) -> Result<Uint8Array, JsValue>;
    }
}

pub mod files {
    use super::*;

    #[wasm_bindgen(js_namespace = files)]
    extern "C" {
        pub fn project(choices: &str, data: Option<&Blob>) -> Blob;
        pub fn blob(content: &JsValue) -> Blob;
        pub fn download(name: &str, content: &JsValue);
        #[wasm_bindgen(js_name = copyText)]
        pub fn copy_text(text: &str) -> Promise;
        #[wasm_bindgen(js_name = copyImage)]
        pub fn copy_image(png: &Promise) -> Promise;
    }
}

pub mod guide {
    use super::*;

    #[wasm_bindgen(js_namespace = guide)]
    extern "C" {
        pub fn open();
    }
}

pub mod link {
    use super::*;

    #[wasm_bindgen(js_namespace = link)]
    extern "C" {
        #[wasm_bindgen(catch)]
        pub async fn make(project: &Blob) -> Result<JsValue, JsValue>;
        pub fn take() -> Option<String>;
        pub fn practice() -> Option<String>;
        #[wasm_bindgen(js_name = forgetPractice)]
        pub fn forget_practice();
        #[wasm_bindgen(js_name = toPractice)]
        pub fn to_practice(code: &str) -> String;
        #[wasm_bindgen(catch)]
        pub async fn unpack(fragment: &str) -> Result<Blob, JsValue>;
    }
}

pub mod offline {
    use super::*;

    #[wasm_bindgen(js_namespace = offline)]
    extern "C" {
        pub fn watch(tell: &JsValue);
        pub fn update();
        #[wasm_bindgen(catch)]
        pub async fn erase() -> Result<(), JsValue>;
    }
}

pub mod picture {
    use super::*;

    #[wasm_bindgen(js_namespace = picture)]
    extern "C" {
        pub fn svg(chart: &Element, title: &str) -> String;
        pub fn png(source: &str) -> Promise;
    }
}

pub mod rescue {
    use super::*;

    #[wasm_bindgen(js_namespace = rescue)]
    extern "C" {
        pub fn hold(file_name: &str, choices: &str, options: &str, contents: &Array);
        pub fn show();
    }
}

pub mod room {
    use super::*;

    #[wasm_bindgen(js_namespace = room)]
    extern "C" {
        #[wasm_bindgen(js_name = askToKeep)]
        pub fn ask_to_keep();
        pub async fn measure() -> JsValue;
    }
}

pub mod script {
    use super::*;

    #[wasm_bindgen(js_namespace = script)]
    extern "C" {
        #[wasm_bindgen(catch, js_name = takeApart)]
        pub fn take_apart(project: &JsValue) -> Result<Array, JsValue>;
    }
}

pub mod start_guard {
    use super::*;

    #[wasm_bindgen(js_namespace = startGuard)]
    extern "C" {
        pub fn begin();
        pub fn end();
        #[wasm_bindgen(js_name = wasCutShort)]
        pub async fn was_cut_short() -> JsValue;
    }
}

pub mod vault {
    use super::*;

    #[wasm_bindgen]
    extern "C" {
        pub type Stored;
        #[wasm_bindgen(method, getter)]
        pub fn documents(this: &Stored) -> Vec<Blob>;
        #[wasm_bindgen(method, getter, js_name = givenName)]
        pub fn given_name(this: &Stored) -> Option<String>;
    }

    #[wasm_bindgen(js_namespace = vault)]
    extern "C" {
        #[wasm_bindgen(catch)]
        pub async fn load() -> Result<Stored, JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn save(work: &str, data: &Blob, reason: Option<&str>) -> Result<JsValue, JsValue>;
        pub fn watch(hear: &JsValue);
        #[wasm_bindgen(catch, js_name = setAside)]
        pub async fn set_aside(reason: &str) -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch, js_name = listAside)]
        pub async fn list_aside() -> Result<JsValue, JsValue>;
        #[wasm_bindgen(catch, js_name = loadAside)]
        pub async fn load_aside(key: u32) -> Result<Stored, JsValue>;
        #[wasm_bindgen(catch, js_name = renameAside)]
        pub async fn rename_aside(key: u32, name: &str) -> Result<(), JsValue>;
        #[wasm_bindgen(catch, js_name = discardAside)]
        pub async fn discard_aside(key: u32) -> Result<(), JsValue>;
        #[wasm_bindgen(catch)]
        pub async fn erase() -> Result<(), JsValue>;
    }
}
