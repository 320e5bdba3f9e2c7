import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { eventually } from "./app.js";
import { pageTest } from "./suite.js";

const AXE = createRequire(import.meta.url)("axe-core").source;

async function assertSound(app) {
  await app.settled();
  await app.page.evaluate(AXE);
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await app.page.evaluate((tags) => window.axe.run({ runOnly: tags }), tags);
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
  assert.ok(await app.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "the page scrolls sideways");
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
      for (const [tab, ready] of [["Contributions", ".lead svg"], ["Stress", ".verdicts summary"], ["Learn", ".axioms"]]) {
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
      await app.click("Type assumptions instead");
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
