// Expected figures are SciPy's, statsmodels' and NumPy's.
import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { pageTest } from "./suite.js";

pageTest("each test says what it means, beside the charts and tables", async (app) => {
  await app.tab("Diagnostics");
  await eventually(() => app.text(".findings > div:first-child"), /tails are heavier.*\s+Jarque-Bera\s+4,14[01]\.\d\d · p < 0.001/);
  assert.match(await app.text(".findings"), /Prefer a method that follows them.*\s+ARCH, 10 lags\s+375\.[67]\d/);
  assert.deepEqual((await app.row("Descriptive statistics", "Portfolio")).slice(0, 7), ["0.090%", "1.51%", "23.96%", "−10.85%", "9.36%", "−0.40", "9.94"]);
  for (const name of [/against normal/, /against Student t, ν = 2.68/, /^Daily volatility/, /^Plot of mean excess/, /^Correlation of 5 series/]) {
    await app.page.getByRole("img", { name }).waitFor();
  }
  await app.click("Table");
  assert.deepEqual(await app.row("Correlation", "AAPL"), ["1.00", "0.47", "0.46", "0.34", "0.33"]);
});

pageTest("a flat series gets sentences, not blanks", async (app) => {
  await app.paste(`Return\n${"0\n".repeat(60)}`);
  await app.tab("Diagnostics");
  await eventually(() => app.text(".lead :not(.stale) > .findings"), /cannot be tested/);
  assert.match(await app.text(".note"), /No t could be fitted[^]*did not converge[^]*No Pareto tail fits/);
  assert.doesNotMatch(await app.page.locator("main").innerHTML(), /NaN/);
});
