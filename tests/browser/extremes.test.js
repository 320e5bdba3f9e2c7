// Every tab stays legible at the edges of what people bring.
import assert from "node:assert/strict";
import { TABS } from "./app.js";
import { assertTidy } from "./checks.js";
import { prices, table, weekdays } from "./market.js";
import { pageTest } from "./suite.js";

const LONG = "Vanguard_FTSE_All-World_High_Dividend_Yield_UCITS_ETF_USD_Distributing";
const dated = (names, rows, dates = weekdays(rows.length)) => table(["Date", ...names], rows.map((row, day) => [dates[day], ...row]));
const held = (text, portfolio) => ({ data: [{ name: "prices", text }], portfolio, settings: { confidence: [0.99], simulations: 20_000 } });
const wide = Array.from({ length: 500 }, (_, index) => `S${index}`);
const jumpy = prices(2, 300).map((row, day) => row.map((price) => price * (day < 100 ? 1 : day < 200 ? 1e-4 : 50)));

const CASES = {
  "long names and huge amounts": held(dated([`${LONG} A`, `${LONG} B`, "東京海上ホールディングス株式会社普通株式"], prices(3, 300)), { value: 987_654_321_000_000, currency: "IDR" }),
  "one position of a tiny amount": held(dated(["A"], prices(1, 300)), { value: 0.000123, currency: "BTC" }),
  "500 positions": held(dated(wide, prices(500, 300)), {}),
  "three prices": held(dated(["A", "B"], prices(2, 3)), {}),
  "a flat price": held(dated(["A"], Array(300).fill([100])), {}),
  "a crash and a boom": held(dated(["A", "B"], jumpy), {}),
};

for (const [name, project] of Object.entries(CASES)) {
  pageTest(`${name}, on a desktop and on a phone`, async (app) => {
    await app.open("case.tailrisk.json", JSON.stringify(project));
    await app.page.getByText("Opened case").waitFor();
    for (const tab of TABS) {
      await app.tab(tab);
      for (const width of [1440, 360]) {
        await app.page.setViewportSize({ width, height: 900 });
        await app.filled();
        await assertTidy(app, `${name} ${tab} ${width}`);
      }
      assert.equal(await app.text("main .banner.bad"), "");
    }
  });
}
