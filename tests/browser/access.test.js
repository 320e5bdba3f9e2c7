import assert from "node:assert/strict";
import { test } from "node:test";
import { eventually } from "./app.js";
import { assertAccessible, assertTidy } from "./checks.js";
import { pageTest, site } from "./suite.js";

async function assertSound(app) {
  await app.filled();
  await assertAccessible(app);
  await assertTidy(app, "access");
}

for (const [colorScheme, width] of [["light", 1440], ["dark", 360]]) {
  pageTest(
    `every screen meets WCAG 2.2 AA and fits, ${colorScheme} at ${width} px`,
    async (app) => {
      await app.unfoldConventions();
      await app.click("AAPL");
      await app.click("More methods");
      await app.page.getByText("best in backtest").waitFor();
      await assertSound(app);
      await app.tab("Backtest");
      await app.page.locator(".verdicts summary").first().click();
      await assertSound(app);
      for (const [tab, ready] of [["Contributions", ".lead svg"], ["Limits", ".pair .card"], ["Stress", ".verdicts summary"], ["Learn", ".axioms"]]) {
        await app.tab(tab);
        await app.page.locator(ready).first().waitFor();
        await assertSound(app);
      }
      await app.tab("Diagnostics");
      await app.page.locator(".findings").waitFor();
      await assertSound(app);
      await app.click("Review");
      await assertSound(app);
      await app.click("Done");
      await app.tab("Overview");
      await app.menu("Download: Daily profit and loss");
      await assertSound(app);
      for (const dialog of ["Show the working", "Why is my number different?"]) {
        await app.click(dialog);
        await assertSound(app);
        await app.click("Done");
      }
      await app.menu("Export");
      await assertSound(app);
      await app.click("Share link");
      await app.field("Link").waitFor();
      await assertSound(app);
      await app.click("Done");
      await app.page.locator(".storage").click();
      await assertSound(app);
      await app.menu("Done", "Export", "Printable report");
      await assertSound(app);
      await app.click("Back");
      await app.click("Type an exercise or assumptions");
      await app.click("+ Add factor");
      await eventually(async () => (await app.figures())[0], "$4,145");
      await assertSound(app);
      await app.menu("Examples", "The Casablanca index");
      await app.page.getByText("3,240.36").waitFor();
      await assertSound(app);
    },
    { colorScheme, viewport: { width, height: 900 } },
  );
}

for (const colorScheme of ["light", "dark"]) {
  pageTest(
    `dimmed figures differ from current ones and keep AA contrast, ${colorScheme}`,
    async (app) => {
      const colour = () => app.page.locator(".headline .figure").first().evaluate((figure) => getComputedStyle(figure).color);
      for (const tab of ["Backtest", "Contributions", "Diagnostics", "Overview"]) {
        await app.tab(tab);
        await app.filled();
      }
      const current = await colour();
      // With no worker answering, every result stays outdated.
      await app.page.evaluate(() => (Worker.prototype.postMessage = () => {}));
      await app.field("AAPL weight").fill("31");
      await eventually(async () => (await colour()) === current, false);
      for (const tab of ["Backtest", "Contributions", "Diagnostics", "Overview"]) {
        await app.tab(tab);
        await app.page.locator(".stale:visible").first().waitFor();
        await assertAccessible(app);
      }
      await assertTidy(app, "dimmed");
    },
    { colorScheme },
  );
}

pageTest("the first key press offers a way past the inputs, and the arrows go through the tabs", async (app) => {
  const focused = () => app.page.evaluate(() => document.activeElement.textContent);
  const reached = [];
  for (const key of ["Tab", "Enter", "ArrowRight", "End", "ArrowRight"]) {
    await app.page.keyboard.press(key);
    reached.push(await focused());
  }
  assert.deepEqual(reached, ["Skip to the results", "Overview", "Backtest", "Learn", "Overview"]);
}, { firstVisit: true });

for (const [lacking, options, words] of [
  ["JavaScript", { javaScriptEnabled: false }, /needs JavaScript, which .* switched off/],
  ["WebAssembly", { before: "delete window.WebAssembly" }, /needs WebAssembly, which .* switched off/],
]) {
  test(`without ${lacking} the page says what it needs`, async () => {
    const page = await site.bare(options);
    await eventually(() => page.locator("body").innerText(), words);
    assert.doesNotMatch(await page.locator("body").innerText(), /starting/);
    await page.close();
  });
}

pageTest("the focus is not lost with a dialog, the report or a button that removes itself", async (app) => {
  const focused = () => app.page.evaluate(() => (document.activeElement === document.body ? "nothing" : document.activeElement.textContent));
  const press = (name) => app.page.getByRole("button", { name, exact: true }).press("Enter");
  await press("Export");
  await press("Share link");
  await press("Done");
  await eventually(focused, "Export");
  await press("Export");
  await press("Printable report");
  await press("Back");
  await eventually(focused, "Overview");
  await press("Switch to Filtered historical");
  await eventually(focused, /passed its backtest/);
});
