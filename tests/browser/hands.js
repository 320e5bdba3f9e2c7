// The same actions by pointer and by keyboard alone, so that one walk can be taken either way.
import assert from "node:assert/strict";

const button = (app, name) => app.page.getByRole("button", { name, exact: true });

export const pointer = (app) => ({
  press: (...names) => app.menu(...names),
  type: (name, text) => app.field(name).fill(text),
  fillBox: (name, text) => app.field(name).fill(text),
  tab: app.tab,
  pick: (name) => app.page.getByRole("radio", { name, exact: true }).check(),
  close: () => app.click("Done"),
  paste: (text) => app.paste(text),
  bring: (files) => app.drop(files),
});

export function keyboard(app) {
  const { page } = app;
  const keys = page.keyboard;

  /** Presses Tab, forwards or back, until the focus is there. */
  async function reach(locator) {
    const target = await locator.elementHandle();
    for (let presses = 0; presses < 200; presses++) {
      const key = await target.evaluate((target) => {
        const focused = document.activeElement;
        const ahead = focused.compareDocumentPosition(target) & Node.DOCUMENT_POSITION_FOLLOWING;
        return focused === target ? "" : ahead ? "Tab" : "Shift+Tab";
      });
      if (!key) return;
      await keys.press(key);
    }
    assert.fail(`The keyboard cannot reach ${locator}.`);
  }

  async function step(key, isThere) {
    for (let presses = 0; !(await isThere()); presses++) {
      assert.ok(presses < 30, `${key} does not lead there.`);
      await keys.press(key);
    }
  }

  async function fillBox(name, text) {
    await page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await reach(app.field(name));
    await keys.press("ControlOrMeta+V");
  }

  return {
    async press(...names) {
      for (const name of names) {
        await reach(button(app, name));
        await keys.press("Enter");
      }
    },
    async type(name, text) {
      await reach(app.field(name));
      await keys.press("ControlOrMeta+A");
      await keys.type(text);
    },
    async tab(name) {
      await reach(page.getByRole("tab", { selected: true }));
      await step("ArrowRight", () => page.getByRole("tab", { name, selected: true }).count());
    },
    async pick(name) {
      await reach(page.getByRole("radio", { checked: true }));
      await step("ArrowDown", () => page.getByRole("radio", { name, exact: true }).isChecked());
    },
    close: () => keys.press("Escape"),
    fillBox,
    paste: (text) => fillBox("Paste data here", text),
    async bring(files) {
      const opened = page.waitForEvent("filechooser");
      await reach(app.field("browse"));
      await keys.press("Enter");
      await (await opened).setFiles(Object.entries(files).map(([name, text]) => ({ name, mimeType: "text/csv", buffer: Buffer.from(text) })));
    },
  };
}
