import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { pageTest } from "./suite.js";

pageTest("the Overview's backtest column and its best mark fill in by themselves", async (app) => {
  await eventually(() => app.text(".methods tr:has(.badge:text('best in backtest')) label"), "Filtered historical");
  assert.match((await app.row("Methods", "Parametric normal")).at(-2), /^✕ 57 of 35 expected · too many$/);
});

// The counts and Kupiec's statistic are NumPy's and SciPy's.
pageTest("a verdict comes first, and its statistics unfold beneath it", async (app) => {
  await app.paste("SP500\t100%");
  await app.choose("History", "custom…");
  await app.field("To").fill("2012-12-31");
  await app.tab("Backtest");
  await app.field("Rolling window").fill("500");
  await eventually(() => app.text(".lead .introduction:not(.stale)"), /99% VaR for 1,512 days from 2006-12-28 to 2012-12-31, each time from the 500 days/);
  const normal = app.page.locator(".verdicts details:not(.stale) summary", { hasText: /^Parametric normal/ });
  await eventually(() => normal.innerText(), /Too many violations, and they cluster.\s+55 of 15 expected/);
  await normal.click();
  assert.deepEqual((await app.row("Tests of Parametric normal", "Kupiec")).slice(1), ["63.36", "< 0.001", "✕ rejected"]);
  assert.match(await app.text("details[open] .statistics p"), /green, with 0 violations .* multiplier is 3.00/);
  await eventually(() => app.text("[aria-label='Model ranking']:not(.stale) .introduction"), /Filtered historical leads/);
  await app.choose("Method", "Parametric normal");
  await app.page.getByRole("img", { name: /^Violations by year. The most were 28 in 2008/ }).waitFor();
});

pageTest("too little data is said, not passed", async (app) => {
  await app.paste(`R\n${"0.01\n-0.012\n0.003\n".repeat(40)}`);
  await app.tab("Backtest");
  await eventually(() => app.text(".verdicts details:not(.stale) summary"), /^Historical\s+\? Too little data to tell: this level needs 500 forecasts, and there are 60/);
});

pageTest("a long backtest shows progress, can be cancelled, and run again", async (app) => {
  await app.unfoldConventions();
  await app.choose("Returns", "logarithmic");
  await app.tab("Backtest");
  await app.page.getByRole("progressbar", { name: /^Backtesting / }).waitFor();
  await app.click("Cancel");
  await eventually(() => app.text(".lead .banner p"), "Cancelled.");
  await app.click("Run again");
  await app.page.getByRole("progressbar", { name: /^Backtesting/ }).waitFor();
});

pageTest("GARCH is added from the catalogue, and its options changed", async (app) => {
  await app.choose("History", "custom…");
  await app.field("Last").fill("2000");
  await app.click("More methods");
  await app.page.getByRole("checkbox", { name: /^GARCH\(1,1\) t Volatility/ }).check();
  await app.page.getByRole("radio", { name: "GARCH(1,1) t" }).check();
  await eventually(app.figures, ["$30,603", "$39,486"]);
  assert.match(await app.text(".parameters"), /alpha\s0\.\d+\s±\s0\.\d+.*long\srun\svolatility.*persistence/);
  await app.choose("Leverage term", "yes");
  await eventually(app.figures, ["$35,115", "$44,750"]);
});

pageTest("stressed figures come from the worst year of all the data", async (app) => {
  await app.click("More methods");
  await app.page.getByRole("checkbox", { name: "Stressed VaR and ES" }).check();
  await eventually(() => app.text("[aria-label='Stressed VaR and ES'] .introduction"), /2020-01-31 to 2021-01-29/);
  assert.ok((await app.page.getByRole("heading", { name: "Stressed VaR" }).boundingBox()).y < 450, "the card is out of sight");
  await eventually(async () => (await app.row("Stressed figures", "Historical"))?.[1], "$99,591");
});
