// A derivation, typeset.

import { byId, download, element, notify, sentence } from "../dom";
import { Lane } from "../lane";
import type { Subject } from "../protocol";
import type { Panel } from "./tabs";

/** Characters of markup. A longer derivation is of more use as a file. */
const LONGEST_SHOWN = 1_500_000;

export class DerivePanel implements Panel {
  private readonly lane = new Lane();
  private readonly downloads = new Lane();
  private readonly method = byId("method", HTMLSelectElement);
  private readonly page = byId("derivation", HTMLElement);

  constructor(private readonly subject: () => Subject) {
    this.method.addEventListener("change", () => void this.refresh());
    for (const button of document.querySelectorAll<HTMLElement>("[data-steps]")) {
      button.addEventListener("click", () => void this.save(button.dataset));
    }
  }

  async refresh(): Promise<void> {
    this.page.classList.add("stale");
    const reply = await this.lane.start(this.subject())("derive", { method: this.method.value, format: "html" });
    this.page.classList.remove("stale");
    if ("refusal" in reply || reply.ok.length > LONGEST_SHOWN) {
      const reason = "refusal" in reply ? reply.refusal : "this derivation is too long to show here: download it";
      return this.page.replaceChildren(element("p", "quiet", ...sentence(reason)));
    }
    // The library escapes all text in its markup.
    this.page.innerHTML = reply.ok;
    const formulas = [...this.page.querySelectorAll<HTMLElement>(".math")];
    // It is as large as the rest of the page's code, and most visits never need it.
    const { typeset } = await import("./typeset");
    await typeset(formulas);
  }

  leave(): void {
    this.lane.cancel();
    this.page.classList.add("stale");
  }

  private async save({ steps = "text", extension = "txt" }: DOMStringMap): Promise<void> {
    const method = this.method.value;
    const reply = await this.downloads.start(this.subject())("derive", { method, format: steps });
    if ("ok" in reply) download(`by-${method}.${extension}`, reply.ok);
    else notify(reply.refusal);
  }
}
