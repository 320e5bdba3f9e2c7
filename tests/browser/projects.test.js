// The recent projects: a user's work stays until they delete it.
import assert from "node:assert/strict";
import { eventually } from "./app.js";
import { assertAccessible, assertTidy } from "./checks.js";
import { pageTest } from "./suite.js";

const SMALL = "Date,P\n2024-01-02,100\n2024-01-03,90\n2024-01-04,99";
const OWN = ["$98,000", "$100,000"];

const entry = (app, place) => app.page.locator(".aside li").nth(place);

async function rename(field, name) {
  await field.fill(name);
  await field.press("Enter");
}

async function pasteOwnData(app) {
  await app.paste(SMALL);
  await eventually(app.figures, OWN);
  await app.autosaved();
}

pageTest("own data outlasts seven examples that were each changed", async (app) => {
  await pasteOwnData(app);
  for (let place = 0; place < 7; place++) {
    await app.click("Examples");
    await app.page.locator(".choices .item > button").nth(2 + place).click();
    await app.page.getByText("Opened an example.").waitFor();
    // Those words stay from the example before, so only the horizon shows that this one has arrived.
    await eventually(async () => (await app.field("Horizon").inputValue()) === "7", false);
    await app.field("Horizon").fill("7");
    await app.settled();
    await app.autosaved();
  }
  await app.reload();
  await app.click("Recent projects");
  const names = await app.recentProjects();
  assert.deepEqual([names.length, names.at(-1)], [7, "Pasted data"]);
  await entry(app, 6).getByRole("button", { name: "Open" }).click();
  await eventually(app.figures, OWN);
});

for (const [colorScheme, width] of [["light", 1440], ["dark", 390]]) {
  pageTest(
    `a project can be named, renamed, opened and deleted, ${colorScheme} at ${width} px`,
    async (app) => {
      await pasteOwnData(app);
      await app.page.locator(".storage").click();
      await rename(app.field("Name of this project"), "<b>Thesis</b> v1.2");
      await app.click("Done");
      await app.autosaved();
      await app.reload();
      await app.menu("Examples", "Euro rates");
      await app.click("Recent projects");
      await eventually(app.recentProjects, ["<b>Thesis</b> v1.2"]);
      assert.equal(await app.field("Name of this project").inputValue(), "Sample: Euro rates");
      await assertAccessible(app);
      await assertTidy(app, "projects");

      await rename(app.field("Name"), "Thesis");
      await app.click("Done");
      await app.autosaved();
      await app.reload();
      await app.click("Recent projects");
      await entry(app, 0).getByRole("button", { name: "Open" }).click();
      await eventually(app.figures, OWN);
      assert.equal((await app.download("Save")).name, "thesis.tailrisk.json");

      await app.menu("Examples", "Euro rates", "Recent projects");
      await eventually(app.recentProjects, ["Thesis"]);
      await entry(app, 0).getByRole("button", { name: "Delete" }).dblclick();
      await app.page.getByRole("button", { name: "Delete for good?" }).waitFor();
      await app.click("Done");
      await app.reload();
      await app.menu("Recent projects", "Delete", "Delete for good?");
      await eventually(app.recentProjects, []);
    },
    { colorScheme, viewport: { width, height: 900 } },
  );
}

pageTest(
  "the browser is asked to keep the user's work but not a sample, and a shortage of room is told",
  async (app) => {
    await app.autosaved();
    assert.equal(await app.page.evaluate(() => window.asked), 0);
    await pasteOwnData(app);
    assert.deepEqual([await app.page.evaluate(() => window.asked), await app.text("main > .banner")], [1, ""]);
    await app.page.evaluate(() => (window.usage = 81e6));
    await app.click("95");
    await eventually(() => app.text("main > .banner"), /running short of room/);
    await app.click("Show the projects");
    await eventually(() => app.text("dialog[open]"), /81 MB of the 100 MB allowed. The browser has agreed to keep it/);
  },
  {
    before: () => {
      Object.assign(window, { asked: 0, usage: 79e6 });
      Object.assign(StorageManager.prototype, {
        persist: async () => ++window.asked > 0,
        persisted: async () => window.asked > 0,
        estimate: async () => ({ usage: window.usage, quota: 100e6 }),
      });
    },
  },
);
