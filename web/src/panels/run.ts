// A word, taken through the automaton one symbol at a time.

import { byId, element, sentence } from "../dom";
import { Lane } from "../lane";
import { lightUp } from "../output";
import type { Run, Subject } from "../protocol";
import type { Panel } from "./tabs";

export class RunPanel implements Panel {
  private readonly lane = new Lane();
  private readonly word = byId("word", HTMLInputElement);
  private readonly back = byId("back", HTMLButtonElement);
  private readonly forward = byId("forward", HTMLButtonElement);
  private readonly tape = byId("tape", HTMLElement);
  private readonly status = byId("stage", HTMLElement);
  private run: Run | null = null;
  /** How many symbols have been read. */
  private position = 0;
  /** Until a word is typed, the picture stays plain. */
  private isInUse = false;

  constructor(private readonly subject: () => Subject) {
    this.word.addEventListener("input", () => this.try(this.word.value));
    this.word.addEventListener("keydown", ({ key }) => key === "Enter" && this.move(1));
    this.back.addEventListener("click", () => this.move(-1));
    this.forward.addEventListener("click", () => this.move(1));
  }

  try(word: string): void {
    this.word.value = word;
    this.isInUse = true;
    this.position = 0;
    void this.refresh();
  }

  async refresh(): Promise<void> {
    if (!this.isInUse) return;
    const reply = await this.lane.start(this.subject())("run", { word: this.word.value });
    this.status.classList.remove("stale");
    this.run = "ok" in reply ? reply.ok : null;
    if ("ok" in reply) return this.move(0);
    this.tape.replaceChildren();
    this.status.replaceChildren(...sentence(reply.refusal));
  }

  leave(): void {
    this.lane.cancel();
    this.run = null;
    this.status.classList.add("stale");
    lightUp(undefined);
  }

  private move(steps: number): void {
    if (!this.isInUse) return this.try(this.word.value);
    if (!this.run) return;
    const { symbols, stages, accepted } = this.run;
    this.position = Math.max(0, Math.min(this.position + steps, stages.length - 1));
    const stage = stages[this.position];
    lightUp(stage);
    this.back.ariaDisabled = String(this.position === 0);
    this.forward.ariaDisabled = String(this.position === stages.length - 1);
    const cell = (symbol: string, at: number) => element("span", at < this.position ? "read" : "", symbol);
    this.tape.replaceChildren(...symbols.map(cell));
    const names = [...(stage?.names ?? []), ...(stage?.isInsideLabel ? ["the middle of a label"] : [])];
    const when = this.position === 0 ? "At the start" : `After ${this.position} of ${symbols.length}`;
    const where = names.length > 0 ? `it is in ${names.join(", ")}` : "no state is left";
    const end = `${symbols.length > 0 ? "The word" : "The empty word"} is ${accepted ? "accepted" : "rejected"}.`;
    this.status.replaceChildren(element("b", accepted ? "yes" : "no", end), ` ${when}, ${where}.`);
  }
}
