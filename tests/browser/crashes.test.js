// Oversized projects, a page that panics, and a start that never finishes.
import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { FIRST_SAMPLE, SAMPLE, TABS, eventually } from "./app.js";
import { assertAccessible } from "./checks.js";
import { pageTest } from "./suite.js";

const SMALL = "Date,P\n2024-01-02,100\n2024-01-03,90\n2024-01-04,99";
const OWN = ["$90,000", "$100,000"];

async function follow(app, project) {
  const fragment = `#project=${gzipSync(JSON.stringify(project)).toString("base64url")}`;
  await app.page.evaluate((fragment) => (location.hash = fragment), fragment);
}

function typed(count) {
  const factors = Array.from({ length: count }, (_, index) => ({ name: `F${index}`, volatility: 0.01 }));
  return { assumptions: { factors }, portfolio: { value: 1e6, currency: "$" }, settings: { confidence: [0.99] }, models: [{ method: "normal" }] };
}

async function doOwnWork(app) {
  await app.open("own.csv", SMALL);
  await app.page.getByText("Now showing own.csv").waitFor();
  await app.click("95");
  await eventually(app.figures, OWN);
}

/** Leptos panics where the browser refuses it an element. */
async function causePanic(app) {
  await app.page.evaluate(() => {
    const { createElement } = Document.prototype;
    Document.prototype.createElement = () => {
      Document.prototype.createElement = createElement;
      throw new Error("sabotaged");
    };
    [...document.querySelectorAll("[role=tab]")].at(-1).click();
  });
  await app.page.locator(".crash").waitFor();
  assert.match(app.faults.splice(0).join(), /panicked|sabotaged/);
}

pageTest("a link with 1,000 typed factors opens, on every tab and after a reload", async (app) => {
  await follow(app, typed(1000));
  // Equal weights in independent factors: 2.3263 × 1% × 1,000,000 / √1000.
  await eventually(async () => (await app.figures())[0], "$735.66");
  for (const tab of TABS) {
    await app.tab(tab);
    await app.settled();
  }
  await app.click("Show more of the 1000 factors");
  await app.autosaved();
  await app.reload();
  await eventually(async () => (await app.figures())[0], "$735.66");
});

pageTest("a project past a limit is refused by name, and is neither drawn nor stored", async (app) => {
  const stress = Array.from({ length: 1001 }, () => ({ name: "s", shocks: {} }));
  for (const [project, words] of [
    [typed(2001), /nothing has changed.*2001 typed factors, and the limit is 2000/],
    [{ ...typed(1), stress }, /nothing has changed.*1001 stress scenarios, and the limit is 1000/],
  ]) {
    await follow(app, project);
    await eventually(() => app.text("main > [role=alert]"), words);
  }
  await app.reload();
  assert.deepEqual([await app.figures(), await app.text("main > .banner")], [SAMPLE, ""]);
});

pageTest(
  "after a panic the work can be downloaded, even where storage is blocked",
  async (app) => {
    await doOwnWork(app);
    await causePanic(app);
    assert.equal(await app.page.locator(".headline").isVisible(), false);
    await assertAccessible(app);
    const { name, text } = await app.download("Download your work");
    await app.reload();
    app.faults.length = 0;
    await app.open(name, text);
    await eventually(app.figures, OWN);
  },
  { before: () => (IDBFactory.prototype.open = () => { throw new DOMException("denied", "SecurityError"); }) },
);

async function assertOffered(app) {
  assert.deepEqual(await app.figures(), FIRST_SAMPLE);
  await eventually(() => app.text("main > .banner"), /did not finish last time/);
  await app.click("Show it");
  await app.page.locator(".aside").getByRole("button", { name: "Open" }).click();
  await eventually(app.figures, OWN);
  await app.autosaved();
  await app.reload();
  assert.deepEqual([await app.figures(), await app.text("main > .banner")], [OWN, ""]);
}

pageTest("after a panic the page starts without the stored work, and offers it back", async (app) => {
  await doOwnWork(app);
  await app.autosaved();
  await causePanic(app);
  await app.reload();
  app.faults.length = 0;
  await assertOffered(app);
});

pageTest("after a panic on an untouched sample no work is offered back, since none was kept", async (app) => {
  await causePanic(app);
  await app.reload();
  app.faults.length = 0;
  assert.deepEqual([await app.figures(), await app.text("main > .banner")], [FIRST_SAMPLE, ""]);
});

pageTest("after a start that died the page starts without the stored work, but not beside one that is still going", async (app) => {
  await doOwnWork(app);
  await app.autosaved();
  const address = app.page.url();
  await app.page.goto("about:blank");

  // Its workers never answer, so its start never finishes.
  const stuck = await app.page.context().newPage();
  await stuck.addInitScript(() => (Worker.prototype.postMessage = () => {}));
  await stuck.goto(address);
  await stuck.getByText("Opening the project").waitFor();
  const beside = await app.another(address);
  await eventually(beside.figures, OWN);
  await beside.page.close();

  await stuck.reload();
  await stuck.getByText("Opening the project").waitFor();
  const session = await app.page.context().newCDPSession(stuck);
  await Promise.all([stuck.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
  await assertOffered(await app.another(address));
});
