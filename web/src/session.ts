// The work that follows each change of the text: quick things at once, and slow ones when the typing pauses.

import type { Editor } from "./editor";
import { Lane } from "./lane";
import * as output from "./output";
import type { Problem, Subject } from "./protocol";

/** The slow work is thrown away by the next key, so it waits for about the time between two. */
const PAUSE_MS = 150;

export class Session {
  private readonly quick = new Lane();
  private readonly search = new Lane();
  private readonly checks = new Lane();
  private pause = 0;
  private hasFinalAnswer = false;

  /** `onDrawn` is for what builds on the picture. */
  constructor(
    private readonly editor: Editor,
    private readonly onDrawn: () => void,
  ) {}

  async update(subject: Subject): Promise<void> {
    clearTimeout(this.pause);
    this.search.cancel();
    this.checks.cancel();
    this.hasFinalAnswer = false;
    output.markStale();
    this.pause = window.setTimeout(output.showWorking, PAUSE_MS);

    const ask = this.quick.start(subject);
    const reading = await ask("read", {});
    clearTimeout(this.pause);
    if ("refusal" in reading) return output.showRefusal(reading.refusal);
    const { highlights, problems } = reading.ok;
    this.editor.colour(highlights);
    this.editor.mark(problems);
    this.pause = window.setTimeout(() => {
      output.showWorking();
      void this.shorten(subject);
      void this.check(subject, problems);
    }, PAUSE_MS);

    output.showPicture(await ask("draw", {}), problems.some((problem) => problem.severity === "error"));
    this.onDrawn();
    const fast = await ask("solve", { effort: "fast" });
    if (this.hasFinalAnswer) return;
    // The search may yet find an answer where plain elimination gave too long a one.
    if ("ok" in fast) output.showSolution(fast.ok, "fast");
  }

  private async shorten(subject: Subject): Promise<void> {
    const short = await this.search.start(subject)("solve", { effort: "normal" });
    this.hasFinalAnswer = true;
    if ("ok" in short) output.showSolution(short.ok, "final");
    else output.showRefusal(short.refusal);
  }

  private async check(subject: Subject, problems: Problem[]): Promise<void> {
    const ask = this.checks.start(subject);
    const checked = await ask("check", {});
    if ("ok" in checked) {
      this.editor.mark([...problems, ...checked.ok.problems], checked.ok.holding, checked.ok.failing);
    } else if (!problems.some((problem) => problem.severity === "error")) {
      const message = `the steps are not checked: ${checked.refusal}`;
      this.editor.mark([...problems, { span: [0, 0], severity: "warning", message, help: null, fix: null }]);
    }
    const results = await ask("results", {});
    output.showResults("ok" in results ? results.ok : []);
  }
}
