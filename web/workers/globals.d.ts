declare const wasm_bindgen: { initSync(options: { module: WebAssembly.Module }): unknown };
declare const BUILD: { version: string; files: Record<string, string> };
