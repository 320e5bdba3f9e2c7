// Project files and links.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { SAMPLE, eventually } from "./app.js";
import { pageTest, site } from "./suite.js";

const FORMAT_1 = readFileSync(new URL("../formats/1.tailrisk.json", import.meta.url), "utf8");
const SMALL = "Date,P\n2024-01-02,100\n2024-01-03,90\n2024-01-04,99";
const linkTo = (app, content) => `${app.page.url()}#project=${gzipSync(content).toString("base64url")}`;

pageTest("a saved file holds the parsed series and every choice, and reopens to the same figures", async (app) => {
  await app.click("95");
  await app.field("Horizon").fill("10");
  await app.page.getByRole("radio", { name: "Parametric normal", exact: true }).check();
  await app.settled();
  const figures = await app.figures();
  const { name, text } = await app.download("Save");
  const { format, data } = JSON.parse(text);
  assert.deepEqual([name, format, Object.keys(data[0])], ["sample-us-stocks.tailrisk.json", 1, ["name", "parsed"]]);

  await app.paste(SMALL);
  await app.page.getByText("Now showing Pasted data").waitFor();
  await app.open(name, text);
  await eventually(app.figures, figures);
  assert.equal((await app.download("Save")).text, text);
  const report = await app.page.evaluate((text) => window.tailrisk.run(JSON.parse(text)), text);
  assert.equal(`$${Math.round(report.models[1].risk[0].var).toLocaleString("en-US")}`, figures[0]);
  await app.click("Undo");
  await eventually(() => app.text(".source"), "Pasted data");
});

pageTest("the file of format 1 opens, and its series can still be corrected", async (app) => {
  await app.drop({ "old.json": FORMAT_1 });
  await eventually(app.figures, ["€725.00", "€800.00"]);
  await app.click("Review");
  await app.field("Name of series 1").fill("Renamed");
  await app.page.keyboard.press("Enter");
  await eventually(() => app.text("button.name"), "Renamed\nB");
  await eventually(app.figures, ["€725.00", "€800.00"]);
});

pageTest("a project written by hand opens with its defaults filled in", async (app) => {
  await app.paste(JSON.stringify({ data: [{ name: "p.csv", text: SMALL }] }));
  await eventually(app.figures, ["90,000", "100,000"]);
  await app.paste(JSON.stringify({ assumptions: { factors: [{ name: "X", volatility: 0.01 }] } }));
  await eventually(app.figures, ["16,449", "20,627"]);
  await app.click("Back to data");
  await eventually(() => app.text(".source"), "p.csv");
});

pageTest("a newer or damaged file is refused and changes nothing", async (app) => {
  const faults = [
    [FORMAT_1.replace('"format": 1', '"format": 2, "later": true'), /format 2, from a newer version/],
    [FORMAT_1.slice(0, -60), /EOF while parsing/],
    [FORMAT_1.replace("2024-01-03", "2024-13-03"), /“2024-13-03” is not a date/],
    [FORMAT_1.replace(/"confidence": \[[^\]]*\]/, '"confidence": []'), /at least one level/],
    ['{"assumptions": {"factors": [{"name": "A"}, {"name": "B"}], "correlation": [[1], [0.5, 1]]}}', /2 rows of 2/],
    ["\0\0\0", /not one/],
  ];
  for (const [content, cause] of faults) {
    await app.open("x.tailrisk.json", content);
    await eventually(() => app.text("main > [role=alert]"), cause);
    assert.match(await app.text("main > [role=alert]"), /^Could not open x.tailrisk.json, so nothing has changed/);
    assert.deepEqual(await app.figures(), SAMPLE);
  }
});

pageTest("a link says that it holds the data, and opens elsewhere to the same figures", async (app) => {
  await app.click("95");
  await app.menu("Export", "Share link", "Copy the link");
  await eventually(() => app.text("dialog[open]"), /contains your data[^]*Copied/);
  const other = await site.open({ address: await app.clipboard(), firstVisit: true });
  await eventually(other.figures, ["$21,905", "$36,508"]);
  assert.equal(new URL(other.page.url()).hash, "");
  assert.deepEqual(other.faults, []);
  await other.page.context().close();
});

pageTest("a project too long for a link is offered as a file", async (app) => {
  const noise = (row) => (100 + ((Math.sin(row) * 43758.5453) % 1)).toFixed(12);
  await app.drop({ "long.csv": `P\n${Array.from({ length: 40_000 }, (_, row) => noise(row)).join("\n")}` });
  await eventually(() => app.text(".source"), "long.csv");
  await app.menu("Export", "Share link");
  await eventually(() => app.text("dialog[open]"), /too large for a link/);
  assert.equal((await app.download("Save the project file")).name, "long.tailrisk.json");
});

pageTest("opening a link sets the work in progress aside, even across a reload", async (app) => {
  await app.paste(SMALL);
  await app.page.getByText("Now showing Pasted data").waitFor();
  await app.settled();
  await app.autosaved();
  await app.page.goto(linkTo(app, FORMAT_1));
  await eventually(app.figures, ["€725.00", "€800.00"]);
  await eventually(() => app.text("main > .banner"), /earlier work is kept under Recent projects/);
  await app.autosaved();
  await app.reload();
  await eventually(app.figures, ["€725.00", "€800.00"]);
  await app.page.locator(".storage").click();
  await app.page.locator(".aside").getByRole("button", { name: "Open" }).click();
  await eventually(app.figures, ["$98,000", "$100,000"]);
});

pageTest("a link that is cut short, or unpacks without end, is refused", async (app) => {
  await app.page.goto(linkTo(app, FORMAT_1).slice(0, -40));
  await eventually(() => app.text("main > [role=alert]"), /damaged, or was cut short/);
  await app.page.goto(linkTo(app, Buffer.alloc(100_000_000, " ")));
  await eventually(() => app.text("main > [role=alert]"), /more than 10 MB/);
  assert.deepEqual(await app.figures(), SAMPLE);
});
