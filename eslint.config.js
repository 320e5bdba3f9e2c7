import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/"] },
  js.configs.recommended,
  { files: ["web/*.js"], languageOptions: { globals: globals.browser } },
  {
    files: ["web/workers/*.js"],
    languageOptions: { globals: { ...globals.serviceworker, wasm_bindgen: "readonly", BUILD: "readonly" } },
  },
  // Tests run in Node, and pass functions to the page.
  { files: ["tests/**/*.js", "scripts/**/*.js", "bench/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
