// Hands things to the user: downloads and the clipboard.

/**
 * Joins the two parts of a project file without parsing the data, which may be large.
 * @param {string} choices a project's JSON, without data
 * @param {Blob | undefined} data the JSON of its `data`
 */
export function project(choices, data) {
  const parts = data ? [choices.trimEnd().slice(0, -1).trimEnd(), ',\n  "data": ', data, "\n}"] : [choices];
  return new Blob([...parts, "\n"], { type: "application/json" });
}

/** @param {BlobPart} content */
export function blob(content) {
  return new Blob([content]);
}

/**
 * @param {string} name
 * @param {BlobPart} content
 */
export function download(name, content) {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** @param {string} text */
export async function copyText(text) {
  // Pages served without HTTPS have no clipboard object, but may still answer a copy event.
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const fill = (/** @type {ClipboardEvent} */ event) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  if (!copied) throw new Error("refused");
}

/**
 * Takes a promise, as Safari allows a write only while the click is being handled.
 * @param {Promise<Blob>} png
 */
export async function copyImage(png) {
  await navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
}
