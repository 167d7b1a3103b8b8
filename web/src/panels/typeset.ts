// Turns the TeX of formulas into type, a few at a time, so that typing is never held up.

import katex from "katex";
import "katex/dist/katex.min.css";

const SLICE_MS = 8;
/** One longer formula would take several slices, and could not be read either way. */
const LONGEST_SET = 6000;

export async function typeset(formulas: HTMLElement[]): Promise<void> {
  let deadline = performance.now() + SLICE_MS;
  for (const formula of formulas) {
    if (!formula.isConnected) return;
    const tex = formula.textContent;
    if (tex.length <= LONGEST_SET) katex.render(tex, formula, { throwOnError: false, strict: false });
    formula.classList.add("set");
    if (performance.now() > deadline) {
      await new Promise((resolve) => setTimeout(resolve));
      deadline = performance.now() + SLICE_MS;
    }
  }
}
