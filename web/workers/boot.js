// Appended to wasm-bindgen's glue for the worker. The page compiles the module once and sends it
// first; starting it replaces this handler with the real one.
self.onmessage = (/** @type {MessageEvent<WebAssembly.Module>} */ event) => {
  wasm_bindgen.initSync({ module: event.data });
};
