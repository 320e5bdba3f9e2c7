// Opens the user's guide from the single file, which carries it inside itself.
import * as assets from "./assets.js";

export async function open() {
  // The tab is opened first, since browsers allow that only while the click is being handled.
  const tab = window.open("");
  const html = new TextDecoder().decode(await assets.bytes("guide.html"));
  if (!tab) return;
  tab.document.write(html);
  tab.document.close();
  // The tab has no address of its own, so a link to a heading would lead to the app's.
  for (const link of tab.document.links) {
    link.onclick = (event) => {
      event.preventDefault();
      tab.document.getElementById(link.hash.slice(1))?.scrollIntoView();
    };
  }
}
