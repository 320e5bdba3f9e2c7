// Joins web/ and wasm-bindgen's glue into one inline script, since file:// pages cannot import modules.
import { readFile, readdir } from "node:fs/promises";

const WEB = new URL("../../web/", import.meta.url);

/** @param {string} name */
async function withoutImports(name) {
  return (await readFile(new URL(name, WEB), "utf8")).replace(/^import .*\n/gm, "");
}

/**
 * A module becomes a constant named after its file. So modules import each other only as
 * `import * as name`, and export only functions.
 * @param {string} name
 */
async function asConstant(name) {
  const source = await withoutImports(name);
  const exported = [...source.matchAll(/^export (?:async )?function (\w+)/gm)].map((match) => match[1]);
  const body = source.replace(/^export /gm, "");
  return `const ${name.replace(".js", "")} = (() => {\n${body}\nreturn { ${exported.join(", ")} };\n})();`;
}

/** @param {string} glue */
export async function bundle(glue) {
  const modules = (await readdir(WEB)).filter((name) => name.endsWith(".js") && name !== "main.js").sort();
  const loader = glue.replace(/^export \{.*\};?$/m, "return __wbg_init;").replace(/^export /gm, "");
  const parts = [...(await Promise.all(modules.map(asConstant))), `const init = (() => {\n${loader}\n})();`];
  // The policy's hash is of the script as a browser reads it, with plain line ends.
  const script = [...parts, await withoutImports("main.js")].join("\n").replaceAll("\r\n", "\n");
  if (/<\/script|<!--/i.test(script)) throw new Error("The script holds markup that would end its element.");
  return script;
}
