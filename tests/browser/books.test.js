// Only the forms are used. Expected figures are published ones, hand arithmetic, or NumPy's and SciPy's.
import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { prices, table, weekdays } from "./market.js";
import { pageTest } from "./suite.js";

async function fill(app, entries) {
  for (const [name, text] of Object.entries(entries)) await app.field(name).fill(text);
}

async function threeFactors(app) {
  await app.click("Type an exercise or assumptions");
  await app.click("+ Add factor");
  await app.click("+ Add factor");
}

pageTest("a textbook exercise: 10,000 shares at 700 that gain 60 a year, give or take 40", async (app) => {
  await app.click("Type an exercise or assumptions");
  await app.choose("A period is", "a year");
  await app.choose("Stated as", "money per unit");
  await fill(app, { "Mean 1": "60", "Volatility 1": "40", "Price 1": "700", "A amount": "7m" });
  await eventually(app.figures, ["$330,539", "$466,086"]);
  assert.match(await app.text(".sentence"), /these assumptions, in about 1 year in 100/);
  await eventually(async () => (await app.row("Methods", "Lognormal")).slice(0, 2), ["$284,553", "$402,304"]);
  await app.tab("Backtest");
  await eventually(() => app.text(".lead .banner"), /needs history/);
  await app.tab("Overview");
  await app.click("Back to data");
  await eventually(app.figures, ["$39,285", "$65,567"]);
});

pageTest("stand-alone VaRs combine through pasted correlations", async (app) => {
  await threeFactors(app);
  await app.choose("Stated as", "stand-alone VaR");
  await fill(app, { "VaR 1": "5730", "VaR 2": "33000", "VaR 3": "9266" });
  await app.page.evaluate(() => navigator.clipboard.writeText("1\n-0.6276\t1\n0.2616\t-0.5779\t1"));
  await app.field("Correlation of B with A").press("ControlOrMeta+V");
  await eventually(async () => (await app.figures())[0], "$25,391");
});

pageTest("impossible correlations are explained, and the nearest offered", async (app) => {
  await threeFactors(app);
  await fill(app, { "Correlation of B with A": "0.9", "Correlation of C with A": "0.9", "Correlation of C with B": "-0.9" });
  await eventually(() => app.text("main [role=alert]"), /cannot all hold at once/);
  assert.match(await app.text(".repair"), /C with B: −0.9 → −0.5/);
  await app.click("Use these");
  // Variance 3 + 2(0.5 + 0.5 − 0.5) = 4, at 20% a year on 100,000 each.
  await eventually(async () => (await app.figures())[0], "$5,862");
});

pageTest("a mixed portfolio: a foreign share, a short put and a bond", async (app) => {
  await app.paste("Date,S,FX,5Y\n2024-01-02,100,2,4\n2024-01-03,90,2.5,5\n2024-01-04,95,2.2,4.5\n2024-01-05,100,2,4");
  await app.click("FX");
  await app.choose("Holding", "bond");
  await fill(app, { "Years to maturity": "2", Coupon: "4" });
  await eventually(() => app.text(".facts"), /^Value \$100,000 .* duration 1.96/);
  await app.click("S");
  await app.choose("Holding", "foreign asset");
  await app.choose("Quoted as", "foreign per mine");
  await app.choose("Sized by", "quantity");
  await fill(app, { "S quantity": "1000" });
  await app.click("+ Add position");
  await app.choose("Holding", "option");
  await eventually(() => app.text("main [role=alert]"), /needs an interest rate/);
  await app.choose("Right", "put");
  await fill(app, { "Interest rate": "3", "S 100 put quantity": "-500" });
  await eventually(async () => (await app.figures())[1], "$19,090");
  await eventually(async () => (await app.row("Valuations", "Delta"))?.[1], "$19,137");
  await app.page.getByRole("img", { name: /^Chart of gain against % move/ }).waitFor();
  await app.click("More methods");
  await app.page.getByRole("checkbox", { name: /^Cash-flow mapping by duration/ }).check();
  await app.page.getByRole("radio", { name: "Cash-flow mapping by duration" }).check();
  await eventually(async () => (await app.row("Mapped cash flows", "5Y"))?.[1], "$39,231");
});

pageTest("contributions sum to the measure, and a what-if trade shows before and after", async (app) => {
  await app.tab("Contributions");
  await app.choose("Method", "Parametric normal");
  await eventually(async () => (await app.row("Contributions", "AAPL"))?.slice(0, 2), ["$300,000", "$11,446"]);
  assert.match(await app.text(".lead .introduction"), /add up to the VaR of \$34,209/);
  await app.choose("Trade", "SP500");
  await fill(app, { "Buy, or sell if negative": "-500k" });
  await eventually(async () => (await app.row("Before and after", "VaR"))?.slice(0, 2), ["$34,209", "$20,089"]);
  await app.click("Add it to the portfolio");
  await eventually(async () => (await app.row("Contributions", "SP500"))?.[1], /^−/);
});

pageTest("a what-if sale changes the position that is held", async (app) => {
  await app.tab("Contributions");
  await app.choose("Trade", "AAPL");
  await fill(app, { "Buy, or sell if negative": "-100k" });
  await app.filled();
  await app.page.getByRole("table", { name: "Before and after" }).waitFor();
  const [, promised] = await app.row("Before and after", "VaR");
  await app.click("Add it to the portfolio");
  await eventually(() => app.field("AAPL weight").inputValue(), "20");
  await app.tab("Overview");
  await eventually(async () => (await app.figures())[0], promised);
});

pageTest("a download's open, high, low and volume are not offered to shock or to hedge with", async (app) => {
  const rows = prices(1, 300).map(([close], day) => [weekdays(300)[day], close - 0.1, close + 1, close - 1, close, 1e5 + ((day * 7919) % 5000)]);
  await app.paste(table(["Date", "Open", "High", "Low", "Close", "Volume"], rows));
  await app.field("Close weight").waitFor();
  await app.tab("Contributions");
  assert.deepEqual(await app.field("Hedge with").locator("option").allInnerTexts(), ["choose…", "Close"]);
  await app.tab("Stress");
  await app.click("+ Typed shocks");
  await app.field("Close").waitFor();
  assert.equal(await app.field("Volume").count(), 0);
});

pageTest("stress: episodes, worst spells, typed shocks, a replay and the paths", async (app) => {
  await app.tab("Stress");
  await eventually(() => app.text(".verdicts summary"), /Autumn 2008\s+loses \$315,923[^]*March 2020[^]*Worst 20 days/);
  await app.click("+ Typed shocks");
  await fill(app, { AAPL: "-20" });
  await eventually(() => app.text(".verdicts summary"), /^Shock 1\s+loses \$60,000\s+1.5 × VaR · 0.9 × ES/);
  await app.page.locator("summary", { hasText: "Shock 1" }).click();
  await eventually(() => app.row("Shock 1 by position", "AAPL"), ["$60,000"]);
  await app.click("+ Replay dates");
  await fill(app, { "Replay from": "2020-03-13", "Replay to": "2020-03-16" });
  await eventually(() => app.text(".verdicts summary"), /Replay 2\s+loses \$108,548/);
  await eventually(() => app.text("[aria-label='Simulated paths'] .introduction"), /99% of 20,000 paths end between \$96\d,\d+ and \$1,0[34]\d,\d+/);
});
