// Writes the service worker for a finished site.
import { createHash } from "node:crypto";
import { readFile, readdir, writeFile } from "node:fs/promises";
import { join, relative, sep } from "node:path";

const UNCACHED = ["service-worker.js", "tailrisk.html"];

/**
 * @param {string | Buffer} content
 * @param {"hex" | "base64"} encoding
 */
export function hash(content, encoding) {
  return createHash("sha256").update(content).digest(encoding);
}

/** @param {string} folder */
export async function writeServiceWorker(folder) {
  const entries = (await readdir(folder, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => relative(folder, join(entry.parentPath ?? entry.path, entry.name)));
  /** @type {Record<string, string>} */
  const files = {};
  for (const path of paths.filter((path) => !UNCACHED.includes(path)).sort()) {
    files[path.replaceAll(sep, "/")] = `sha256-${hash(await readFile(join(folder, path)), "base64")}`;
  }
  const build = { version: hash(JSON.stringify(files), "hex").slice(0, 16), files };
  const source = await readFile(new URL("../../web/workers/service-worker.js", import.meta.url), "utf8");
  await writeFile(join(folder, "service-worker.js"), `const BUILD = ${JSON.stringify(build, null, 2)};\n\n${source}`);
}
