// Keeps the keyboard's place when a button removes itself, as Switch, Apply and Delete do.

/** @param {Event} event */
function keepPlace(event) {
  const around = event.composedPath().filter((each) => each instanceof HTMLElement);
  requestAnimationFrame(() => {
    const nearest = around.find((each) => each.getClientRects().length > 0);
    if (document.activeElement !== document.body || !nearest || nearest === around[0] || nearest === document.body) return;
    if (!nearest.hasAttribute("tabindex")) nearest.tabIndex = -1;
    nearest.focus({ preventScroll: true });
  });
}

export function watch() {
  // A click that a key made has no count of clicks.
  document.addEventListener("click", (event) => event.detail === 0 && keepPlace(event), { capture: true });
}
