// Expected figures for the sample are NumPy's and SciPy's; the others are hand arithmetic.
import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { pageTest } from "./suite.js";

const SAMPLE = ["$39,285", "$65,567"];
// Returns of −10%, +10% and −20%. At 99% the VaR lies 0.02 of the way from the worst to the next.
const CELLS = "Date\tFund\r\n2024-01-02\t100\r\n2024-01-03\t90\r\n2024-01-04\t99\r\n2024-01-05\t79.2\r\n";
const CELLS_FIGURES = ["$198,000", "$200,000"];

pageTest("opens on a finished analysis of the sample", async (app) => {
  assert.deepEqual(await app.figures(), SAMPLE);
  assert.match(await app.text(".sentence"), /last 1,000 days, on about 1 day in 100 .* more than \$39,285/);
  assert.deepEqual((await app.row("Methods", "Student t")).slice(0, 2), ["$41,596", "$68,559"]);
  assert.deepEqual(await app.row("VaR and ES by level", "95%"), ["$21,905", "$36,508", "2.19%", "3.65%"]);
  assert.deepEqual(await app.row("Worst losses", "1"), ["2020-03-16", "$108,548", "10.85%"]);
});

pageTest("cells pasted through the clipboard replace the sample, and Undo brings it back", async (app) => {
  await app.paste(CELLS);
  await eventually(app.figures, CELLS_FIGURES);
  assert.match(await app.text(".warnings"), /needs at least 100, and 250 to rely on it/);
  await app.click("Undo");
  await eventually(app.figures, SAMPLE);
});

pageTest("a dropped Yahoo file is analysed on its adjusted close", async (app) => {
  const rows = [100, 90, 99, 79.2].map((price, day) => `2024-01-0${day + 2},201,203,199,202,${price},5000`);
  await app.drop({ "X.csv": ["Date,Open,High,Low,Close,Adj Close,Volume", ...rows].join("\n") });
  await eventually(app.figures, CELLS_FIGURES);
  assert.equal(await app.field("Adj Close weight").inputValue(), "100");
});

pageTest("editing a weight changes the figures, and rescaling restores them", async (app) => {
  await app.paste(CELLS);
  await app.field("Fund weight").fill("50%");
  await eventually(app.figures, ["$99,000", "$100,000"]);
  assert.match(await app.text(".warnings"), /weights total 50%/);
  await app.click("Rescale to 100%");
  await eventually(app.figures, CELLS_FIGURES);
});

pageTest("weights pasted as two columns replace the positions, not the data", async (app) => {
  await app.menu("Weights", "Equal weights");
  await eventually(() => app.field("PFE weight").inputValue(), "20");
  await app.paste("Ticker\tWeight\nXOM\t20%\nPFE\t10%\nKO\t20%\nJPM\t20%\nAAPL\t30%");
  await eventually(() => app.field("PFE weight").inputValue(), "10");
  await eventually(app.figures, SAMPLE);
});

pageTest("a short position by quantity", async (app) => {
  await app.paste(CELLS);
  await app.click("Fund");
  await app.choose("Sized by", "quantity");
  await app.field("Fund quantity").fill("-100");
  await eventually(app.figures, ["$760.32", "$792.00"]);
  assert.match(await app.text(".headline .es"), /10.00% of gross exposure/);
});

pageTest("level, horizon, history and conventions each drive the headline", async (app) => {
  await app.click("95");
  await eventually(app.figures, ["$21,905", "$36,508"]);
  await app.click("Another level");
  await app.field("Level").fill("0,975");
  await app.field("Horizon").fill("10 days");
  await eventually(app.figures, ["$94,636", "$147,492"]);
  await app.field("Horizon").fill("1");
  await app.choose("History", "last 500 days");
  await app.unfoldConventions();
  await app.choose("Match", "skfolio, MATLAB");
  await eventually(app.figures, ["$24,324", "$29,597"]);
  await app.choose("Match", "Recommended");
  await app.choose("History", "custom…");
  await app.field("Last").fill("");
  await app.field("From").fill("2019-01-01");
  await eventually(app.figures, ["$29,949", "$46,951"]);
});

pageTest("choosing a method drives the headline and the chart", async (app) => {
  await app.page.getByRole("radio", { name: "Student t" }).check();
  await app.field("Degrees of freedom").pressSequentially("5");
  await eventually(app.figures, ["$38,437", "$51,149"]);
  assert.deepEqual(await app.page.locator("svg .mark").allTextContents(), ["ES $51,149", "VaR $38,437"]);
});

pageTest("the chart reads out by keyboard and zooms to the tail", async (app) => {
  const chart = app.page.getByRole("img", { name: /^Histogram/ });
  await chart.focus();
  await eventually(() => app.text(".readout"), /1 day\n0.10% were this low or lower/);
  await chart.press("End");
  await eventually(() => app.text(".readout"), /100.00% were/);
  await app.click("Zoom to tail");
  await chart.press("End");
  await eventually(() => app.text(".readout"), /^−\$.* to −\$.*\n.*\n\d\.\d\d% were/);
});

pageTest(
  "numbers follow the browser's locale, and the euro sample is foreign cash",
  async (app) => {
    await app.menu("Examples", "Euro rates");
    await eventually(app.figures, ["7.714\u00a0€", "11.665\u00a0€"]);
    await app.field("Value").fill("2,0m");
    await eventually(async () => (await app.figures())[0], /^15\.42\d/);
  },
  { locale: "de-DE" },
);

pageTest("a script's run leaves the open work alone", async (app) => {
  const [report, refusal] = await app.page.evaluate(async (text) => {
    const project = { data: [{ name: "cells", text }], models: [{ method: "historical" }] };
    const runs = [window.tailrisk.run(project), window.tailrisk.run({ ...project, settings: { window: NaN } })];
    return Promise.all([runs[0], runs[1].catch((error) => error instanceof Error && error.message)]);
  }, CELLS);
  assert.equal(Math.round(report.models[0].risk[1].var), 198_000);
  assert.match(refusal, /settings.window.*NaN/);
  assert.deepEqual(await app.figures(), SAMPLE);
});
