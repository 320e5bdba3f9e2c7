// Most figures are those of published exercises, with their printed answers. The rest can be worked in the head.
import assert from "node:assert/strict";
import { eventually, SAMPLE } from "./app.js";
import { pageTest } from "./suite.js";

const CHOOSER = "What does the exercise give you?";

/** Each entry is typed into its field, or chosen from its list. */
async function enter(app, form, entries) {
  if (!(await app.field(CHOOSER).count())) await app.click("Type an exercise or assumptions");
  await app.choose(CHOOSER, form);
  await app.settled();
  for (const [label, text] of Object.entries(entries)) {
    if (label === "Level") await app.click("Another level");
    if (label === "Normal z" && !(await app.field(label).isVisible())) await app.unfoldConventions();
    const isList = await app.field(label).evaluate((control) => control.tagName === "SELECT");
    await (isList ? app.choose(label, text) : app.field(label).fill(text));
  }
}

const EXERCISES = [
  ["Outcomes with probabilities", { "Outcome and probability 1": "10 3%\n3 7%\n-1 90%", "Independent copies 1": "2" }, /^9\n9\.534\n/],
  ["Many independent loans", { "Outcome and probability 1": "20,000 2%\n0 98%" }, /^60,000\n.*\n20,000\n40,000$/],
  ["The worst few, or a list of returns", { "Outcomes, as a list or a grid": "-30 -27 -23\n-21 -19", Observations: "300", Quantile: "inverse cdf" }, /^21\n/],
  ["The worst few with their ages", { "Outcome and age, 1 the latest": "-4.3% 7\n-3.9% 10\n-3.7% 15", "Decay λ": "0.96", Interpolate: "yes" }, /^4\.0[34]/],
  ["A named distribution", { Distribution: "uniform", "Least loss": "-60", "Greatest loss": "40", Level: "95" }, /^35\n37\.5\n/],
  ["A Pareto tail's parameters", { "Threshold u": "1", "Share beyond it": "504/2515", "Scale β": "1.0591719", "Shape ξ": "0.1072777" }, /^4\.74506\n6\.38156$/],
  ["A loan book, for Vasicek's model", { Exposure: "100", "Default probability": "2", "Loss given default": "50", Correlation: "13%" }, /\n1\n6\.84\d+$/],
  ["A VaR at another level or horizon", { "Given VaR": "100,000" }, /^447,2\d\d\n/],
  ["A count of exceptions", { Exceptions: "7", Observations: "30" }, /\n32\.33\d+\n/],
  ["An EWMA update", { "Decay λ": "0.9", Volatility: "1.4", "Latest return": "20 to 19" }, /^2\.06\d+%$/],
  ["A GARCH update or forecast", { "It has": "no new return", ω: "0.000002", α: "0.04", β: "0.95", Volatility: "1" }, /1\.4142%\n1\.087\d%$/],
  ["A sample size, for a standard error", { Observations: "1100", "Density at the VaR": "0.04", Level: "97.5" }, /^0\.117684\n/],
  ["VaRs for the Basel charge", { "Latest VaR": "451", "Mean VaR": "413", "Latest stressed VaR": "995", "Mean stressed VaR": "1106" }, /^4,557$/],
  ["A bond's duration and convexity", { "Figures are": "per year", "Amount held": "10m", Duration: "3.6", Convexity: "", "Yield's volatility": "2", "Normal z": "2 decimals" }, /^\$334,186\n/],
  ["An option's Greeks", { "Underlying's price": "100", Volatility: "1", Delta: "100,000", Gamma: "-50,000", Level: "97.725" }, /^\$300,000\n/],
  ["Autocorrelation", { "Amount held": "1m", Volatility: "1", "Lag-1 correlation": "0.5", Horizon: "2" }, /^\$40,357\n/],
  ["A covariance matrix", { "A amount": "6m", "B amount": "4m", "Covariance of A with A": "0.01", "Covariance of B with A": "0", "Covariance of B with B": "0.04", Level: "95", "Normal z": "3 decimals" }, /^\$1,645,000\n/],
  ["Cash flows to map", { "Price volatility 1": "0.3", "Price volatility 2": "0.3", "Correlation of 5Y with 3Y": "1", "Tenor in years 1": "2", "Yield 1": "0", "Yield 2": "0" }, /^\$6,978\n/],
];

pageTest("an exercise of each kind reaches its answer, with its working", async (app) => {
  for (const [form, entries, answer] of EXERCISES) {
    await enter(app, form, entries);
    await eventually(async () => (await app.figures()).join("\n"), answer);
    assert.ok((await app.page.locator("main .steps li").count()) > 1, form);
  }
  await app.choose(CHOOSER, "A count of exceptions");
  await eventually(() => app.field("Observations").inputValue(), "30");
  await app.click("Back to data");
  await eventually(app.figures, SAMPLE);
});

pageTest(
  "on a phone, a liquidity-adjusted VaR is entered, and a slip in it is named",
  async (app) => {
    const entries = { "Amount held": "100 x 30", "Mean return": "2", Volatility: "3", "Bid-ask spread": "0.5", "Spread's volatility": "1", "Spread's multiple": "2.58" };
    await enter(app, "A bid-ask spread", { ...entries, "Normal z": "2 decimals" });
    await eventually(() => app.text(".sentence"), /liquidity-adjusted VaR is \$195\.90/);
    await app.click("Why is my number different?");
    await app.choose("Measure", "Liquidity-adjusted VaR");
    await app.field("Their figure").fill("242.10");
    await eventually(() => app.text(".outcome"), /The whole spread/);
    assert.equal(await app.page.evaluate(() => document.documentElement.scrollWidth), 390);
  },
  { viewport: { width: 390, height: 844 } },
);

pageTest("typed figures stay as typed under a rounded z and another year", async (app) => {
  await app.click("Type an exercise or assumptions");
  await app.field("Mean 1").fill("10");
  await app.unfoldConventions();
  await app.field("Periods a year").fill("250");
  await eventually(async () => (await app.figures())[0], "$2,903");
  assert.deepEqual([await app.field("Mean 1").inputValue(), await app.field("Volatility 1").inputValue()], ["10", "20"]);

  await app.field("Mean 1").fill("");
  await app.click("95");
  await app.choose("Stated as", "stand-alone VaR");
  await app.field("VaR 1").fill("2500");
  await app.choose("Normal z", "3, then 2 decimals");
  await eventually(async () => (await app.figures())[0], "$2,500");
  await app.click("99");
  await app.field("Horizon").fill("10");
  await eventually(async () => (await app.figures())[0], "$11,164");
  assert.equal(await app.field("VaR 1").inputValue(), "2,500");
});

pageTest("pasted outcomes open their form, are kept over a reload, and must total one", async (app) => {
  await app.click("95");
  await app.paste("P&L\tProbability\n-12\t3%\n-2\t4%\n1\t93%");
  await eventually(async () => (await app.figures()).slice(0, 2), ["2", "8"]);
  await app.page.getByRole("img", { name: /steps of the loss distribution/ }).waitFor();
  await app.autosaved();
  await app.reload();
  await eventually(async () => (await app.figures()).slice(0, 2), ["2", "8"]);
  await app.click("Why is my number different?");
  await app.choose("Measure", "Expected Shortfall");
  await app.field("Their figure").fill("6.2857");
  await eventually(() => app.text(".outcome"), /The wrong tail mass/);
  await app.click("Done");
  await app.field("Outcome and probability 1").fill("12 3%\n-1 90%");
  await eventually(() => app.text("main [role=alert]"), /total 93%/);
  assert.deepEqual(await app.figures(), []);
});

pageTest("practice marks an answer, names a slip, travels as a link and prints with or without answers", async (app) => {
  const first = await app.another(`${app.page.url()}#practice=1-1-7`);
  const item = first.page.locator(".questions > li", { hasText: "A holding worth" });
  const [amount, volatility, days, level] = (await item.locator("p").first().innerText()).match(/\d[\d,.]*/g).map((text) => Number(text.replaceAll(",", "")));
  const daily = (amount * volatility * { 95: 1.645, 97.5: 1.96, 99: 2.326 }[level]) / 100;
  for (const [figure, verdict] of [[daily * days, /Not yet[^]*h for √h/], [daily * Math.sqrt(days), /✓ Right/]]) {
    await item.getByRole("textbox").fill(figure.toFixed(0));
    await first.page.keyboard.press("Enter");
    await eventually(() => item.getByRole("status").innerText(), verdict);
  }
  await first.click("Set new questions");
  await eventually(() => first.field("Answer 1").count(), 1);
  await eventually(async () => (await first.text(".questions")).includes("✓"), false);
  await first.click("Copy a link to these questions");
  await eventually(first.clipboard, /#practice=\d+-1-7$/);
  const second = await app.another(await first.clipboard());
  await eventually(() => second.text(".questions > li > p"), await first.text(".questions > li > p"));

  await second.click("Print them");
  assert.doesNotMatch(await second.text("main"), /Answer:/);
  await second.page.getByRole("checkbox").check();
  assert.equal((await second.text("main")).match(/Answer:/g).length, 7);
});

pageTest("a list of returns is a whole sample, whose losses are its falls, until the user says otherwise", async (app) => {
  const list = "1.2% -0.5% 0.3% -3.1% 0.8% 2.4% -1.7% 0.1% -0.2% 0.9% 1.1% -2.2% 0.4% 0.6% -0.9% 1.5% -0.1% 0.2% 0.7% -1.0%";
  const first = async () => (await app.figures())[0];
  await enter(app, "The worst few, or a list of returns", { "Outcomes, as a list or a grid": list, Level: "95" });
  await eventually(first, "3.1");
  await app.choose("Above zero is", "a loss");
  await app.field("Outcomes, as a list or a grid").fill(list.replace("2.4%", "2.5%"));
  await eventually(first, "2.5");
});

pageTest("a yield's volatility can be typed in basis points", async (app) => {
  await enter(app, "A bond's duration and convexity", { Convexity: "", "Yield's volatility": "10 bp", Horizon: "1" });
  // 8,000,000 × 7.5 × 0.001 × 2.32635
  await eventually(async () => (await app.figures())[0], "$139,581");
});

pageTest("the working starts from what was typed", async (app) => {
  await enter(app, "A bid-ask spread", {});
  await eventually(() => app.text(".steps"), /Volatility of Share per period\. As typed/);
  await enter(app, "A covariance matrix", {});
  await eventually(() => app.text(".steps"), /root of its variance[^]*Correlation\. The covariance[^]*= 0\.24\n/);
});

pageTest("forms that were only looked at are not kept among the recent projects", async (app) => {
  for (const form of ["A count of exceptions", "Positions with correlations", "A count of exceptions", "An EWMA update"]) {
    await enter(app, form, {});
    await app.autosaved();
  }
  await app.page.locator(".storage").click();
  assert.deepEqual(await app.recentProjects(), []);
});
