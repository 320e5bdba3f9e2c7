// What must hold on every screen.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { join } from "node:path";

const AXE = createRequire(import.meta.url)("axe-core").source;

export async function assertAccessible(app) {
  await app.page.evaluate(AXE);
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  const { violations } = await app.page.evaluate((tags) => window.axe.run({ runOnly: tags }), tags);
  assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`), []);
}

/** Runs in the page. */
function blemishes() {
  const found = [];
  const shown = (selector, root = document) => [...root.querySelectorAll(selector)].filter((each) => each.checkVisibility());
  if (document.documentElement.scrollWidth > innerWidth) found.push("the page scrolls sideways");
  const unnumbered = document.body.innerText.match(/.{0,30}\b(NaN|undefined|Infinity|inf)\b.{0,30}/);
  if (unnumbered) found.push(unnumbered[0]);
  for (const chart of shown(".chart [role=img] > svg")) {
    const [frame, title] = [chart.getBoundingClientRect(), chart.closest(".card, dialog").ariaLabel];
    if (/NaN|inf\b/.test(chart.innerHTML)) found.push(`${title}: a mark has no place`);
    // Firefox pads the client rectangles of SVG text, so the boxes are taken from its geometry.
    const place = ({ x, y, width, height }) => new DOMRect(frame.x + x, frame.y + y, width, height);
    const labels = shown("text", chart).map((text) => [text.textContent, place(text.getBBox())]);
    labels.forEach(([text, box], index) => {
      // A line's box is taller than its letters.
      const cut = box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 3 || box.bottom > frame.bottom + 3;
      const meets = ([, other]) => box.left < other.right && other.left < box.right && box.top + 3 < other.bottom && other.top + 3 < box.bottom;
      if (cut) found.push(`${title}: “${text}” is cut off`);
      found.push(...labels.slice(0, index).filter(meets).map(([other]) => `${title}: “${text}” meets “${other}”`));
    });
  }
  for (const box of shown(".card, aside, dialog[open]")) {
    const name = box.ariaLabel ?? "a card";
    if (box.scrollWidth > box.clientWidth + 1) found.push(`${name} spills over`);
    const body = [...box.children].filter((part) => part.tagName !== "HEADER");
    if (!body.some((part) => part.innerText.trim())) found.push(`${name} is blank`);
  }
  for (const input of shown(".field:not(.text) input:not(:focus)")) {
    if (input.scrollWidth > input.clientWidth + 1) found.push(`“${input.value}” does not fit ${input.ariaLabel}`);
  }
  return found;
}

let pictures = 0;

/** With `SHOTS` set to a folder, a screen that is given a name is also pictured there. */
export async function assertTidy(app, name) {
  if (name && process.env.SHOTS) {
    const path = join(process.env.SHOTS, `${String(pictures++).padStart(3, "0")}-${name.replace(/\W+/g, "-")}.png`);
    await app.page.screenshot({ path, fullPage: await app.page.evaluate(() => !document.querySelector("dialog[open], .choices")) });
  }
  assert.deepEqual(await app.page.evaluate(blemishes), [], name);
}
