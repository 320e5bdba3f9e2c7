declare const wasm_bindgen: { initSync(options: { module: WebAssembly.Module }): unknown };
