// The language as a file, in each format.

import { byId, download, notify } from "../dom";
import { Lane } from "../lane";
import type { Subject } from "../protocol";

export function offerDownloads(subject: () => Subject): void {
  const lane = new Lane();
  const form = byId("form", HTMLSelectElement);
  const save = async (format: string): Promise<void> => {
    const reply = await lane.start(subject())("convert", { format, form: form.value });
    if ("ok" in reply) download(`automaton.${reply.ok.extension}`, reply.ok.text);
    else notify(reply.refusal);
  };
  for (const button of document.querySelectorAll<HTMLElement>("[data-format]")) {
    button.addEventListener("click", () => void save(button.dataset.format ?? ""));
  }
  byId("save", HTMLButtonElement).addEventListener("click", () => download("text.dfa", subject().text));
}
