// A second language, and the first word that parts the two.

import { button, byId, element, sentence } from "../dom";
import { Lane } from "../lane";
import type { Subject } from "../protocol";
import type { Panel } from "./tabs";

export class ComparePanel implements Panel {
  private readonly lane = new Lane();
  private readonly other = byId("other", HTMLTextAreaElement);
  private readonly status = byId("comparison", HTMLElement);

  constructor(
    private readonly subject: () => Subject,
    private readonly onRun: (word: string) => void,
  ) {
    this.other.addEventListener("input", () => void this.refresh());
  }

  async refresh(): Promise<void> {
    this.leave();
    if (this.other.value.trim() === "") return this.status.replaceChildren();
    const reply = await this.lane.start(this.subject())("compare", { other: this.other.value });
    this.status.classList.remove("stale");
    if ("refusal" in reply) return this.status.replaceChildren(...sentence(reply.refusal));
    const { difference, warnings } = reply.ok;
    if (difference) {
      const [has, lacks] = difference.inFirst ? ["your text", "this one"] : ["this one", "your text"];
      const word = element("code", "", difference.shown);
      const run = button("Run it", () => this.onRun(difference.word));
      this.status.replaceChildren(element("b", "no", "They differ: "), word, ` is in ${has}, but not in ${lacks}. `, run);
    } else {
      this.status.replaceChildren(element("b", "yes", "They are the same language."));
    }
    this.status.append(...warnings.map((warning) => element("span", "warning", ...sentence(warning))));
  }

  leave(): void {
    this.lane.cancel();
    this.status.classList.add("stale");
  }
}
