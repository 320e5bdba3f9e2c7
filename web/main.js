// Starts the page.
import init from "./app.js";
import * as assets from "./assets.js";
import * as focus from "./focus.js";

focus.watch();

try {
  await init({ module_or_path: assets.response("app.wasm") });
} catch (error) {
  const notice = document.getElementById("starting");
  if (!notice) throw error;
  notice.setAttribute("role", "alert");
  notice.textContent =
    typeof WebAssembly === "undefined"
      ? "Tailrisk needs WebAssembly, which this browser lacks or has switched off."
      : `Tailrisk could not start (${error}). Check the connection and reload. It needs a browser from 2023 or later.`;
}
