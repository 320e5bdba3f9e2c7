import assert from "node:assert/strict";
import { eventually, SAMPLE } from "./app.js";
import { dollars, losses, prices, table, valueAtRisk } from "./market.js";
import { pageTest } from "./suite.js";

for (const width of [1440, 1000, 390]) {
  pageTest(
    `at ${width} pixels the headline owns up to its backtest, nothing jumps, and its advice can be taken`,
    async (app) => {
      const height = async () => (await app.page.locator(".record").boundingBox()).height;
      const reserved = await height();
      await eventually(() => app.text(".record"), /failed its backtest: \d+ violations where 35 were expected.*Filtered historical did best/);
      assert.equal(await height(), reserved);
      const [promised] = (await app.text(".record")).match(/\$[\d,]*\d/);
      assert.notEqual(promised, SAMPLE[0]);
      await app.click("Switch to Filtered historical");
      await eventually(async () => (await app.figures())[0], promised);
      await eventually(() => app.text(".record"), /passed its backtest/);
      assert.equal(await height(), reserved);
    },
    { viewport: { width, height: 900 } },
  );
}

pageTest("prices carried over weekends are named, sized, left out with one click, and put back", async (app) => {
  const [traded, rows] = [prices(1, 600), []];
  for (let [day, next] = [new Date("2001-01-01"), 0]; next < traded.length; day.setUTCDate(day.getUTCDate() + 1)) {
    if (day.getUTCDay() % 6) next++;
    rows.push([day.toISOString().slice(0, 10), ...traded[next - 1]]);
  }
  await app.paste(table(["Date", "Fund"], rows));
  const [thinned, right] = [rows.map((row) => row.slice(1)), traded].map((each) => dollars(valueAtRisk(losses(each, [1e6]))));
  await eventually(() => app.text(".lead .warnings"), /at weekends.*Leave out the stale values \(VaR about \$[\d,]+, \d+% more\)/);
  assert.equal((await app.figures())[0], thinned);
  await app.click("Leave out the stale values");
  await eventually(async () => (await app.figures())[0], right);
  assert.doesNotMatch(await app.text(".lead .warnings"), /weekends/);
  await app.click("Undo");
  await eventually(async () => (await app.figures())[0], thinned);
});
