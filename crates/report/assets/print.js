// @ts-check
"use strict";

// Older browsers print only what is unfolded.
addEventListener("beforeprint", () => {
  const folded = [...document.querySelectorAll("details")].filter((fold) => !fold.open);
  folded.forEach((fold) => (fold.open = true));
  addEventListener("afterprint", () => folded.forEach((fold) => (fold.open = false)), { once: true });
});
