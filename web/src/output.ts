// What is always in view: the expression, the other results, and the picture.

import { byId, element, sentence } from "./dom";
import type { Questions, Reply, Run, Solution } from "./protocol";

const answer = byId("answer", HTMLOutputElement);
const verdict = byId("verdict", HTMLElement);
const results = byId("results", HTMLElement);
const picture = byId("picture", HTMLElement);
const caption = byId("caption", HTMLElement);
const copyButton = byId("copy", HTMLButtonElement);

/** Laying out more would hold up the page. Copying still gives all of it. */
const LONGEST_SHOWN = 20_000;

/** A picture that would have to shrink more is scrolled. */
const SMALLEST_SCALE = 0.6;
/** A longer expression is set in a smaller type. */
const LONGEST_HEADLINE = 120;

type Stage = "stale" | "fast" | "final" | "none";
let expression = "";

export function currentExpression(): string {
  return expression;
}

function clipped(text: string): string {
  return text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text;
}

function setStage(stage: Stage): void {
  answer.dataset.stage = stage;
  copyButton.disabled = stage === "stale" || stage === "none";
}

/** What is shown is for an older text. The style sheet fades it, if it stays so for long enough to be seen. */
export function markStale(): void {
  setStage("stale");
  results.classList.add("stale");
  picture.classList.add("stale");
  caption.classList.add("stale");
}

export function showWorking(): void {
  if (answer.dataset.stage === "stale") verdict.textContent = "Working…";
}

export function showRefusal(reason: string): void {
  setStage("none");
  answer.textContent = expression = "";
  verdict.replaceChildren(...sentence(reason));
}

export function showSolution(solution: Solution, stage: "fast" | "final"): void {
  setStage(stage);
  expression = solution.expression;
  answer.textContent = clipped(expression);
  answer.classList.toggle("long", solution.length > LONGEST_HEADLINE);
  const facts = [
    solution.length === 1 ? "1 character" : `${solution.length.toLocaleString("en")} characters`,
    solution.verified ? "verified" : "too large to verify",
    solution.provedShortest && "none is shorter",
    solution.backtracking && `${solution.backtracking} time at worst`,
    stage === "fast" && "looking for a shorter one…",
  ];
  const warnings = solution.warnings.map((warning) => element("span", "warning", ...sentence(warning)));
  verdict.replaceChildren(facts.filter(Boolean).join(" · "), ...warnings);
}

export function showResults(found: Questions["results"][1]): void {
  results.classList.remove("stale");
  const pair = ({ title, text }: (typeof found)[number]) => [element("dt", "", clipped(title)), element("dd", "", clipped(text))];
  results.replaceChildren(...found.flatMap(pair));
}

/** While a line is half typed, the last picture stays, faded. */
export function showPicture(reply: Reply<Questions["draw"][1]>, isBroken: boolean): void {
  caption.classList.remove("stale");
  if ("ok" in reply) {
    // The library escapes every name in its pictures.
    picture.innerHTML = reply.ok.svg;
    const svg = picture.querySelector("svg");
    svg?.setAttribute("aria-hidden", "true");
    svg?.style.setProperty("min-width", `${svg.width.baseVal.value * SMALLEST_SCALE}px`);
    svg?.style.setProperty("min-height", `${svg.height.baseVal.value * SMALLEST_SCALE}px`);
    picture.classList.remove("stale");
    caption.textContent = reply.ok.caption;
  } else if (isBroken && picture.firstChild) {
    caption.textContent = "This is from before the error.";
  } else {
    picture.replaceChildren();
    caption.replaceChildren(...sentence(isBroken ? "there is no picture until the error is mended." : reply.refusal));
  }
}

export function lightUp(stage: Run["stages"][number] | undefined): void {
  for (const part of picture.querySelectorAll<SVGElement>("[data-state], [data-arrow]")) {
    const { state, arrow } = part.dataset;
    const isLit = arrow === undefined ? stage?.states.includes(Number(state)) : stage?.arrows.includes(arrow);
    part.classList.toggle("lit", isLit ?? false);
  }
}
