import assert from "node:assert/strict";
import { SAMPLE, eventually } from "./app.js";
import { pageTest } from "./suite.js";

pageTest("a long simulation shows progress, can be cancelled, and leaves the rest standing", async (app) => {
  await app.unfoldConventions();
  await app.choose("Returns", "logarithmic");
  await app.field("Simulations").fill("20m");
  await app.page.getByRole("progressbar", { name: "Monte Carlo" }).waitFor();
  await app.click("Cancel");
  await eventually(() => app.text("main .banner"), /Cancelled/);
  assert.deepEqual(await app.figures(), SAMPLE);
  assert.match(await app.text(".methods tr.stale"), /^Monte Carlo/);
  await app.field("Simulations").fill("1000");
  await eventually(() => app.page.locator(".methods tr.stale, main > .banner").count(), 0);
});

pageTest("unreadable data keeps the last result and the text, which can be mended", async (app) => {
  const text = "Date,P\n2024-02-27,100\n2024-02-28,90\n2024-02-30,99\n";
  await app.paste(text);
  await eventually(() => app.text("[role=alert]"), /“2024-02-30” in row 4 is not a date/);
  assert.deepEqual(await app.figures(), SAMPLE);
  assert.equal(await app.field("Your data").inputValue(), text);
  await app.field("Your data").fill(text.replace("02-30", "02-29"));
  await app.click("Read again");
  await eventually(app.figures, ["$98,000", "$100,000"]);
});

pageTest("a bad field keeps its text and says why beside itself", async (app) => {
  await app.field("Horizon").fill("2.5");
  await eventually(() => app.text(".complaint"), /whole number from 1/);
  await app.click("95");
  await eventually(app.figures, ["$21,905", "$36,508"]);
  assert.equal(await app.field("Horizon").inputValue(), "2.5");
});

pageTest("one model's failure leaves the others standing", async (app) => {
  await app.paste("P&L\n-500\n1200\n-1500\n300");
  await eventually(app.figures, ["$1,470", "$1,500"]);
  assert.match((await app.row("Methods", "Lognormal"))[0], /no value above zero/);
});

pageTest("when the worker dies the page says so and recovers", async (app) => {
  const sabotage = () => {
    self.onmessage = () => {
      throw new Error("sabotaged");
    };
  };
  await Promise.all(app.page.workers().map((worker) => worker.evaluate(sabotage).catch(() => {})));
  await app.click("95");
  await eventually(app.figures, ["$21,905", "$36,508"]);
  assert.match(await app.text("main > .banner"), /stopped and was restarted/);
  app.faults = app.faults.filter((fault) => !fault.includes("sabotaged"));
});

pageTest("a name that looks like markup stays text", async (app) => {
  const name = "<img src=x onerror=alert(1)>";
  await app.paste(`Date\t${name}\n2024-01-02\t100\n2024-01-03\t90\n2024-01-04\t99`);
  await eventually(() => app.text("button.name"), name);
  await app.settled();
  await app.click("Review");
  await eventually(() => app.field("Name of series 1").inputValue(), name);
  assert.equal(await app.page.locator("img").count(), 0);
});
