import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { pageTest } from "./suite.js";

pageTest("a wrong guess of the date order is corrected on the review screen", async (app) => {
  // Month first, the order of the prices is 100, 99, 80; day first it is 100, 80, 99.
  await app.paste("Date,P\n01/01/2024,100\n02/01/2024,80\n01/02/2024,99");
  await eventually(() => app.text(".question"), /Is “02\/01\/2024” in row 3 .*\? It was read as/);
  await app.click("Review");
  await app.choose("Dates", "month first");
  await app.choose("Dates", "day first");
  await eventually(() => app.page.locator("dialog .banner").count(), 0);
  await app.click("Done");
  await eventually(() => app.row("Worst losses", "1"), ["2024-01-02", "$200,000", "20.00%"]);
});

pageTest("kind, percent and name can be changed, and the position follows", async (app) => {
  await app.paste("X\n1.5\n-2\n0.5");
  await eventually(async () => (await app.figures())[1], "$20,000");
  await app.field("X weight").fill("50");
  await app.click("Review");
  await app.field("Name of series 1").fill("Desk");
  await app.field("Name of series 1").press("Enter");
  await eventually(() => app.field("Desk weight").inputValue(), "50");
  await app.field("Desk is in percent").uncheck();
  await eventually(() => app.text("main > .banner"), /return of -200% in row 3/);
  await app.choose("Kind of series 1", "P&L");
  await app.click("Done");
  await eventually(async () => (await app.figures())[1], "$2.00");
});

pageTest("a split is flagged, left alone, and mended on request", async (app) => {
  await app.paste("P\n400\n404\n400\n101\n102");
  await eventually(async () => (await app.figures())[1], "$747,500");
  await app.click("Review");
  await app.click("Divide earlier prices by 4");
  await app.click("Done");
  await eventually(async () => (await app.figures())[1], "$9,901");
});

pageTest("a negative price is refused with price differences on offer", async (app) => {
  await app.paste("Date,Close\n2020-04-16,20\n2020-04-17,18\n2020-04-20,-7\n2020-04-21,10");
  await eventually(() => app.text("[role=alert]"), /-7 on 2020-04-20 \(row 4\)/);
  assert.equal(await app.page.locator(".headline").count(), 0, "the figures of the earlier data are gone");
  await app.click("Review the data");
  await app.click("Use price differences");
  await app.click("Done");
  await eventually(async () => (await app.figures())[1], "$2,500,000");
});

pageTest("skipped rows and gaps can be inspected", async (app) => {
  await app.paste("My prices\nDate,P\n2024-01-02,100\n2024-01-03,NA\n2024-01-04,90\n2024-01-05,99\nAverage,96");
  await eventually(() => app.text(".source"), "Pasted data");
  await app.click("Review");
  await app.page.getByText("2 rows skipped").click();
  assert.deepEqual(await app.row("Skipped rows", "7 skipped: summary"), ["Average", "96"]);
  await app.page.getByText("1 gap").click();
  assert.match(await app.text(".series details"), /on 2024-01-03 \(row 4\)/);
});

pageTest("several files are named after themselves and joined by date", async (app) => {
  await app.drop({
    "AAA.csv": "Date,Close\n2024-01-02,100\n2024-01-03,1e2\n2024-01-04,90\n2024-01-05,99",
    "BBB.csv": "Datum;Schluss\n05.01.2024;8,0\n04.01.2024;8,0\n02.01.2024;10,0",
  });
  await eventually(async () => (await app.figures())[1], "$150,000");
  assert.equal(await app.text("button.name"), "AAA\nBBB");
  assert.match(await app.text(".warnings"), /1 date left out/);
});

pageTest("a workbook is browsed, and a web page's table pasted", async (app) => {
  await app.page.locator("aside input[type=file]").setInputFiles("crates/import/src/tests/prices.xls");
  await eventually(async () => (await app.figures())[1], "$8,746");
  const rows = [["Date", "Web"], ["2024-01-02", 100], ["2024-01-03", 95], ["2024-01-04", 99]];
  await app.paste(rows.flat().join("\n"), `<table>${rows.map((row) => `<tr><td>${row.join("</td><td>")}</td></tr>`).join("")}</table>`);
  await eventually(async () => (await app.figures())[1], "$50,000");
});

pageTest("yields alone are described, with what to do", async (app) => {
  await app.paste("Date,DGS10\n2024-01-02,3.95\n2024-01-03,3.91\n2024-01-04,3.99");
  await eventually(() => app.text("[role=alert]"), /These series are yields/);
  assert.match(await app.text(".loaded"), /1 daily yield series/);
});
