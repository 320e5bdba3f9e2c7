/** wasm-bindgen's loader, which `scripts/pack` puts in the same script. */
export default function init(options: { module_or_path: Promise<Response> }): Promise<unknown>;
