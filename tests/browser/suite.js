// Gives each test a fresh page, and fails it on any console error or foreign request.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch } from "./app.js";

export const site = await launch();
after(() => site.close());

export function pageTest(name, body, options) {
  test(name, async () => {
    const app = await site.open(options);
    try {
      await body(app);
      assert.deepEqual(app.faults, []);
    } finally {
      await app.page.context().close();
    }
  });
}
