// The page object: serves dist/ from a sub-path, with no special headers, and drives it in Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";

const DIST = new URL("../../dist/", import.meta.url);
const BASE = "/some/sub/path/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

export async function launch() {
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://localhost");
    const file = pathname.slice(BASE.length) || "index.html";
    const body = pathname.startsWith(BASE) && (await readFile(new URL(file, DIST)).catch(() => null));
    response.writeHead(body ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "text/plain" }).end(body || "");
  });
  await new Promise((ready) => server.listen(0, "127.0.0.1", ready));
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath });
  const origin = `http://127.0.0.1:${server.address().port}`;
  return {
    async open(options = {}) {
      const context = await browser.newContext({
        viewport: { width: 1440, height: 900 },
        locale: "en-US",
        permissions: ["clipboard-read", "clipboard-write"],
        ...options,
      });
      const app = new App(await context.newPage(), origin);
      await app.page.goto(origin + BASE);
      await app.settled();
      return app;
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}

/** Retries until `read` gives what is expected, since results arrive from a worker. */
export async function eventually(read, expected) {
  for (let tries = 0; ; tries++) {
    try {
      const found = await read();
      return expected instanceof RegExp ? assert.match(found, expected) : assert.deepEqual(found, expected);
    } catch (failure) {
      if (tries > 600 || failure.name === "TimeoutError") throw failure;
      await sleep(50);
    }
  }
}

class App {
  /** Console errors, uncaught errors, failed requests and requests to other origins. */
  faults = [];

  constructor(page, origin) {
    this.page = page;
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
    page.on("request", (request) => new URL(request.url()).origin !== origin && this.faults.push(request.url()));
  }

  async settled() {
    await this.page.locator(".card").first().waitFor();
    await this.page.waitForFunction(() => !document.querySelector("main[aria-busy=true]"), null, { timeout: 120_000 });
  }

  field = (name) => this.page.getByLabel(name, { exact: true }).and(this.page.locator("input, select, textarea"));
  click = (name) => this.page.getByRole("button", { name, exact: true }).click();
  tab = (name) => this.page.getByRole("tab", { name }).click();
  choose = (name, label) => this.field(name).selectOption({ label });
  text = async (selector) => (await this.page.locator(selector).allInnerTexts()).join("\n");
  /** VaR and ES as the headline shows them, unless they are dimmed. */
  figures = () => this.page.locator(".card:not(.stale) .headline .figure").allInnerTexts();
  unfoldConventions = () => this.page.locator(".conventions summary").click();

  /** The cells of the row that starts with `heading`. */
  async row(table, heading) {
    const rows = await this.page.getByRole("table", { name: table, exact: true }).locator("tbody tr").all();
    const cells = await Promise.all(rows.map((row) => row.locator("th, td").allInnerTexts()));
    return cells.map((texts) => texts.map((text) => text.trim())).find(([first]) => first.startsWith(heading))?.slice(1);
  }

  /** Through the real clipboard, with nothing focused. */
  async paste(text, html) {
    await this.page.evaluate(
      async ([text, html]) => {
        document.activeElement.blur();
        const parts = { "text/plain": text, ...(html && { "text/html": html }) };
        const blobs = Object.entries(parts).map(([type, content]) => [type, new Blob([content], { type })]);
        await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
      },
      [text, html],
    );
    await this.page.keyboard.press("ControlOrMeta+V");
  }

  /** `files` maps names to text. */
  async drop(files) {
    const dataTransfer = await this.page.evaluateHandle((files) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await this.page.dispatchEvent(".masthead", "drop", { dataTransfer });
  }
}
