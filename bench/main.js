// Runs the release build in Chromium beside the Python peers, checks that they agree, and prints the times.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { DIST, launch } from "../tests/browser/app.js";
import { median, open, repeat, source } from "./probe.js";

const folder = mkdtempSync(join(tmpdir(), "tailrisk-bench-"));
const prices = (/** @type {string} */ size) => join(folder, `${size}.csv`);
const ms = (/** @type {number} */ time) => `${Math.round(time).toLocaleString("en-US")} ms`;
const row = (/** @type {string[]} */ ...cells) => console.log(`| ${cells.join(" | ")} |`);
const table = (/** @type {string[]} */ ...headings) => console.log(`\n| ${headings.join(" | ")} |\n|${"---|".repeat(headings.length)}`);
const blocked = (/** @type {number} */ longest) => (longest ? ms(longest) : "none over 50 ms");

/** @param {string} size @param {number} simulations */
function simulation(size, simulations) {
  const settings = { confidence: [0.99], returns: "log", simulations };
  return { data: [source(prices(size))], settings, models: [{ method: "monte_carlo" }] };
}

function runPeers() {
  // Settings that hold OpenBLAS to an old kernel would slow the peer.
  const env = { ...process.env, OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined, OPENBLAS_NUM_THREADS: "1", OMP_NUM_THREADS: "1" };
  const script = fileURLToPath(new URL("peers.py", import.meta.url));
  return JSON.parse(execFileSync("python3", [script, folder], { env, encoding: "utf8", stdio: ["ignore", "pipe", "ignore"] }));
}

/** @param {{ open: Function }} site */
async function againstPeers(site) {
  const peers = runPeers();
  console.log(`${cpus().length} cores of ${cpus()[0].model}; ${peers.versions}`);
  const app = await open(site);
  /** @type {(name: string, peer: { ms: number, answer: number }, times: number[], answer: number, within: number) => Promise<void>} */
  const compare = async (name, peer, times, answer, within) => {
    assert.ok(Math.abs(answer / peer.answer - 1) <= within, `${name}: ${answer} against ${peer.answer}`);
    const gap = Math.abs(answer / peer.answer - 1).toExponential(0);
    row(name, ms(median(times)), ms(peer.ms), `${(peer.ms / median(times)).toFixed(1)}×`, gap, blocked(await app.longestTask()));
  };
  table("Work", "Tailrisk", "Peer", "Speed", "Answers differ by", "Longest task");
  const simulated = await repeat(5, () => app.run(simulation("75x870", 1e6)));
  await compare("Monte Carlo", peers.monteCarlo, simulated.map((run) => run.ms), simulated[0].report.models[0].risk[0].var, 0.01);

  const rolled = await repeat(5, () =>
    app.run({
      data: [source(join(DIST, "samples/us-stocks.csv"))],
      portfolio: { positions: [{ type: "asset", series: "SP500", amount: 1e6 }] },
      settings: { confidence: [0.99], window: 2000 },
      models: [{ method: "garch", innovations: "student_t" }],
      backtest: { window: 1000 },
    }),
  );
  await compare("GARCH-t backtest", peers.garch, rolled.map((run) => run.ms), rolled[0].report.models[0].backtest[0].pinball, 0.01);

  // Undo drops the analysis that follows, which would compete with the next import.
  const imports = await repeat(5, async () => {
    const time = await app.load(prices("500x5000"));
    await app.settled();
    await app.click("Undo");
    await app.idle();
    await app.page.waitForTimeout(3000);
    return time;
  });
  const longest = await app.longestTask();
  const { report } = await app.run({ data: [source(prices("500x5000"))], portfolio: { positions: [] }, models: [] });
  await app.page.evaluate((longest) => (window.probe.longest = longest), longest);
  await compare("Import", peers.import, imports, report.series.reduce((sum, series) => sum + series.last_value, 0), 1e-12);
  await app.page.context().close();
}

/** @param {{ open: Function }} site */
async function responsiveness(site) {
  table("Assets by days", "A weight", "The level", "Longest task");
  for (const size of ["75x870", "500x6300"]) {
    const app = await open(site);
    await app.load(prices(size));
    await app.settled();
    // The pause lets the backtests and intervals start, as they would while a user looks.
    const change = async (/** @type {string} */ selector, /** @type {string=} */ text) => {
      await app.page.waitForTimeout(700);
      return app.repaint(selector, text);
    };
    const weights = await repeat(9, (run) => change('[aria-label="S000 weight"]', String(5 + run)));
    const levels = await repeat(9, (run) => change(`[aria-label=Confidence] button:nth-child(${(run % 3) + 1})`));
    row(size, ms(median(weights)), ms(median(levels)), blocked(await app.longestTask()));
    await app.page.context().close();
  }
}

/** @param {{ open: Function }} site */
async function scaling(site) {
  table("Assets by days", "Scenarios", "Time", "Worker's memory");
  for (const [size, scenarios] of [["75x870", 1e6], ["75x8700", 1e6], ["750x870", 1e6], ["75x870", 1e7]]) {
    const app = await open(site);
    const times = await repeat(3, async () => (await app.run(simulation(size, scenarios))).ms);
    row(size, scenarios.toLocaleString("en-US"), ms(median(times)), `${Math.round(await app.memoryOfNewestWorker())} MB`);
    await app.page.context().close();
  }
}

/** @param {{ open: Function }} site */
async function pool(site) {
  table("Workers", "10,000,000 scenarios on the page");
  for (const cores of new Set([1, Math.min(cpus().length, 8)])) {
    const app = await open(site, cores);
    await app.open("long.tailrisk.json", JSON.stringify(simulation("75x870", 1e7)));
    await app.page.getByText("Opened long").waitFor();
    const start = performance.now();
    await app.page.locator(".card:not(.stale) .headline", { hasText: "Method: Monte Carlo" }).waitFor();
    row(String(cores), ms(performance.now() - start));
    await app.page.context().close();
  }
}

function firstVisit() {
  table("Before the first result", "Gzipped");
  const files = [...readdirSync(DIST).filter((name) => /^(index|app|worker)/.test(name)), "samples/us-stocks.csv"];
  const sizes = files.map((name) => gzipSync(readFileSync(join(DIST, name)), { level: 9 }).length);
  const kB = (/** @type {number} */ bytes) => `${Math.round(bytes / 1000).toLocaleString("en-US")} kB`;
  files.forEach((name, index) => row(name.replace(/-[0-9a-f]{16}/, ""), kB(sizes[index])));
  row("In all", kB(sizes.reduce((a, b) => a + b)));
}

const site = await launch();
try {
  for (const part of [againstPeers, responsiveness, scaling, pool, firstVisit]) await part(site);
} finally {
  await site.close();
  rmSync(folder, { recursive: true });
}
