// The offline site, its updates, the single file, and the policy that keeps both private.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { writeServiceWorker } from "../../scripts/pack/offline.js";
import { DIST, SAMPLE, SINGLE_FILE, eventually, serve } from "./app.js";
import { pageTest, site } from "./suite.js";

const ready = (app) => app.page.getByRole("button", { name: "Ready offline" }).waitFor();

/** With a copy of the site on a server of its own. */
function siteTest(name, body) {
  test(name, async () => {
    const folder = mkdtempSync(join(tmpdir(), "tailrisk-"));
    cpSync(DIST, folder, { recursive: true });
    const server = await serve(folder);
    const app = await site.open({ address: server.address });
    try {
      await ready(app);
      await body(app, server, folder);
      assert.deepEqual(app.faults, []);
    } finally {
      await app.page.context().close();
      server.stop();
      rmSync(folder, { recursive: true });
    }
  });
}

function retitle(folder, title) {
  const file = join(folder, "index.html");
  writeFileSync(file, readFileSync(file, "utf8").replace(/<title>.*?<\/title>/, `<title>${title}</title>`));
}

/** Every tab, both samples, each export and the script entry. */
async function tour(app) {
  assert.deepEqual(await app.figures(), SAMPLE);
  await app.menu("Examples", "Euro rates");
  await eventually(async () => (await app.figures())[0], /^€/);
  const tabs = { Backtest: ".verdicts .count:not(:empty)", Contributions: ".lead svg", Stress: ".verdicts summary", Diagnostics: ".findings", Learn: ".axioms" };
  for (const [tab, sign] of Object.entries(tabs)) {
    await app.tab(tab);
    await app.page.locator(sign).first().waitFor();
  }
  await app.tab("Overview");
  assert.equal((await app.download("Download: Daily profit and loss", "PNG: Chart")).text.slice(1, 4), "PNG");
  assert.equal((await app.download("Export", "Excel workbook")).text.slice(0, 2), "PK");
  const { text } = await app.download("Save");
  assert.equal((await app.page.evaluate((text) => window.tailrisk.run(text), text)).observations, 1000);
  const [guide] = await Promise.all([app.page.waitForEvent("popup"), app.page.getByRole("link", { name: "Guide" }).click()]);
  await guide.getByRole("heading", { name: "For a student" }).waitFor();
  await eventually(() => guide.locator("img").evaluateAll((images) => images.length > 2 && images.every((image) => image.naturalWidth > 0)), true);
  await guide.getByRole("link", { name: "for a presenter" }).click();
  await eventually(async () => (await guide.getByRole("heading", { name: "For a presenter" }).boundingBox()).y < 600, true);
  await guide.close();
  await app.menu("Export", "Share link");
  await app.field("Link").waitFor();
  await app.click("Done");
  await app.autosaved();
  await app.reload();
  assert.match((await app.figures())[0], /^€/);
}

siteTest("with the server stopped, a reload still does everything", async (app, server) => {
  server.stop();
  await app.reload();
  await tour(app);
});

siteTest("an update waits for consent, keeps the work, and then serves only the new build", async (app, server, folder) => {
  await app.click("95");
  await app.autosaved();
  retitle(folder, "Next");
  await writeServiceWorker(folder);
  await app.reload();
  await app.page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await app.page.getByText("A new version of Tailrisk is ready").waitFor();
  assert.equal(await app.page.title(), "Tailrisk");
  server.stop();
  await Promise.all([app.page.waitForEvent("load"), app.click("Update")]);
  assert.equal(await app.page.title(), "Next");
  await eventually(app.figures, ["$21,905", "$36,508"]);
  assert.equal((await app.page.evaluate(() => caches.keys())).length, 1);
});

siteTest("a half-uploaded build is never cached", async (app, _, folder) => {
  retitle(folder, "Next");
  await writeServiceWorker(folder);
  writeFileSync(join(folder, "samples/us-stocks.csv"), "of another build");
  const outcome = async () => {
    const { installing } = await (await navigator.serviceWorker.ready).update();
    if (installing) await new Promise((changed) => (installing.onstatechange = changed));
    return installing?.state ?? "redundant";
  };
  assert.equal(await app.page.evaluate(outcome), "redundant");
  await app.reload();
  assert.deepEqual([await app.page.title(), await app.figures(), await app.text("main > .banner")], ["Tailrisk", SAMPLE, ""]);
});

pageTest("the site can be installed, offers the single file, and asks no other origin for anything", async (app) => {
  await ready(app);
  const session = await app.page.context().newCDPSession(app.page);
  const { installabilityErrors } = await session.send("Page.getInstallabilityErrors");
  assert.deepEqual(installabilityErrors.filter(({ errorId }) => errorId !== "in-incognito"), []);
  await app.click("Export");
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.page.getByRole("link", { name: "Tailrisk in one file" }).click()]);
  assert.ok(readFileSync(await download.path()).equals(readFileSync(join(DIST, "tailrisk.html"))));
  await tour(app);
});

pageTest("the single file does everything with the network off", tour, { address: SINGLE_FILE, offline: true });

for (const [name, options] of [["site", {}], ["single file", { address: SINGLE_FILE }]]) {
  pageTest(
    `the ${name}'s policy stops a request to another origin, from the page or a worker`,
    async (app) => {
      const other = await serve();
      const attempt = (address) => fetch(address, { mode: "no-cors" }).then(() => "sent", () => "stopped");
      const outcomes = await Promise.all([app.page, app.page.workers()[0]].map((place) => place.evaluate(attempt, other.address)));
      other.stop();
      assert.deepEqual(outcomes, ["stopped", "stopped"]);
      assert.match(app.faults.splice(0).join(), /Content Security Policy/);
    },
    options,
  );
}
