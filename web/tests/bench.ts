// What is downloaded before the first answer, and the time from a keystroke to the picture.

import { readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

import { answer, paste, ROOT, serve } from "./browser";

const KEYSTROKES = 60;
/** A DFA for the binary multiples of 5. The last digit is typed over. */
const FIVE_STATES = `start q0; final q0
q0 -0-> q0; q0 -1-> q1; q1 -0-> q2; q1 -1-> q3; q2 -0-> q4; q2 -1-> q0
q3 -0-> q1; q3 -1-> q2; q4 -0-> q3; q4 -1-> q4`;

const site = await serve();
await site.visit(async (page) => {
  await answer(page);
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map((entry) => entry.name));
  const files = new Set(loaded.filter((url) => url.startsWith(site.address)).map((url) => url.slice(site.address.length)));
  const sizes = ["index.html", ...files].map((name) => gzipSync(readFileSync(path.join(ROOT, "web/dist", name))).length);
  console.log(`before the first answer: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB gzipped`);

  await paste(page, FIVE_STATES);
  await answer(page);
  const times: number[] = [];
  for (let count = 0; count < KEYSTROKES; count += 1) {
    await page.keyboard.press("Shift+ArrowLeft");
    const watch = await page.evaluateHandle(() => ({
      time: new Promise<number>((resolve) => {
        let start = 0;
        addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
        new MutationObserver((_, observer) => {
          observer.disconnect();
          // A task that is queued in a frame runs when that frame has been painted.
          requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
        }).observe(document.querySelector("#picture") as Node, { childList: true });
      }),
    }));
    await page.keyboard.press(String(count % 5));
    times.push(await watch.evaluate((own) => own.time));
    // Some keys come in a burst, and some while the search for the last is running.
    await page.waitForTimeout((count % 4) * 60);
  }
  times.sort((a, b) => a - b);
  const at = (share: number) => times[Math.floor(share * (KEYSTROKES - 1))]?.toFixed(0);
  console.log(`from a keystroke to the painted picture: median ${at(0.5)} ms, nine in ten within ${at(0.9)} ms, at worst ${at(1)} ms`);
});
await site.close();
