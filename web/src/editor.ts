// The editor. Its colours, problems and completions all come from the library.

import {
  acceptCompletion,
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, insertNewline, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, Prec, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";

import { button, byId, element, sentence } from "./dom";
import { Lane } from "./lane";
import type { Highlight, Problem, Span, Subject } from "./protocol";
import { restore } from "./storage";

const UNDO_DEPTH = 2000;
const MOST_LISTED_PROBLEMS = 20;

/** Decorations that are set as a whole, and follow the text until they are set again. */
function layer(): { field: StateField<DecorationSet>; set: (marks: DecorationSet) => StateEffect<DecorationSet> } {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, change) => change.effects.find((own) => own.is(effect))?.value ?? marks.map(change.changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { field, set: (marks) => effect.of(marks) };
}

const colours = layer();
const verdicts = layer();

export class Editor {
  readonly view: EditorView;
  private readonly hints = new Lane();
  private readonly list = byId("problems", HTMLElement);

  constructor(
    firstText: string,
    private readonly subject: () => Subject,
    onChange: () => void,
  ) {
    const extensions: Extension = [
      lineNumbers(),
      history({ minDepth: UNDO_DEPTH }),
      Prec.highest(keymap.of([{ key: "Enter", run: finishCommandAndLine }])),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      keymap.of([{ key: "Tab", run: acceptCompletion }, ...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      placeholder("q0 -a-> q1; final q1"),
      colours.field,
      verdicts.field,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "An automaton, equations or an expression" }),
      // A dropped file is the page's to open.
      EditorView.domEventHandlers({ drop: (event) => (event.dataTransfer?.files.length ?? 0) > 0 }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        // Its fixes are for the old text.
        this.list.inert = true;
        onChange();
      }),
    ];
    const state = restore(extensions) ?? EditorState.create({ doc: firstText, extensions });
    this.view = new EditorView({ state, parent: byId("editor", HTMLElement) });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** One undo brings the old text back. */
  replaceAll(text: string): void {
    if (text === this.text) return;
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: isolateHistory.of("full"), scrollIntoView: true });
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text), { userEvent: "input", scrollIntoView: true });
    this.view.focus();
  }

  colour(highlights: Highlight[]): void {
    const marks = highlights.map(({ span, kind }) => Decoration.mark({ class: kind }).range(...span));
    this.view.dispatch({ effects: colours.set(Decoration.set(marks, true)) });
  }

  /** Underlines and lists the problems. A line whose steps all hold gets a tick, and one with a wrong step a cross. */
  mark(problems: Problem[], holding: Span[] = [], failing: Span[] = []): void {
    const { state } = this.view;
    const lines = new Map<number, string>();
    for (const [, end] of holding) lines.set(state.doc.lineAt(end).from, "holds");
    for (const [start] of failing) lines.set(state.doc.lineAt(start).from, "fails");
    const marks = [...lines].map(([start, verdict]) => Decoration.line({ class: verdict }).range(start));
    const underlines = setDiagnostics(state, problems.map((problem) => this.underline(problem, state)));
    this.view.dispatch(underlines, { effects: verdicts.set(Decoration.set(marks, true)) });
    this.list.replaceChildren(...problems.slice(0, MOST_LISTED_PROBLEMS).map((problem) => this.item(problem, state)));
    this.list.inert = false;
  }

  private underline({ span: [from, to], severity, message, help, fix }: Problem, found: EditorState): Diagnostic {
    const actions = fix ? [{ name: fixName(fix, found), apply: () => this.apply(fix, found) }] : [];
    const renderMessage = () => element("span", "", ...sentence(message), element("small", "", ...sentence(help ?? "")));
    return { from, to, severity, message, renderMessage, actions };
  }

  private item({ span: [from, to], severity, message, help, fix }: Problem, found: EditorState): HTMLElement {
    const place = button(`Line ${found.doc.lineAt(from).number}`, () => {
      this.view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
      this.view.focus();
    });
    place.setAttribute("aria-label", `Go to the ${severity} on ${place.textContent}`);
    const repeatsFix = fix && help?.replaceAll("`", "").toLowerCase() === fixName(fix, found).toLowerCase();
    const words = element("span", "", ...sentence(message), element("small", "", ...sentence(repeatsFix ? "" : (help ?? ""))));
    const mend = fix ? [button(fixName(fix, found), () => this.apply(fix, found))] : [];
    return element("li", severity, place, words, ...mend);
  }

  private apply({ span: [from, to], text }: NonNullable<Problem["fix"]>, found: EditorState): void {
    if (this.view.state.doc !== found.doc) return;
    this.view.dispatch({ changes: { from, to, insert: text }, annotations: isolateHistory.of("full") });
    this.view.focus();
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, context.pos - line.from);
    // One letter is mostly a symbol, and Enter after it must start a line.
    if (!context.explicit && !/\\\w*$|\p{L}{3}$/u.test(before)) return null;
    const reply = await this.hints.start(this.subject())("complete", { before });
    const found = "ok" in reply ? reply.ok : [];
    const first = found[0];
    const typed = before.slice(before.length - (first?.replaced ?? 0));
    if (!first || (!context.explicit && found.some((own) => own.text === typed))) return null;
    const options = found
      .filter((own) => context.explicit || own.kind !== "name" || own.replaced > 2)
      .map(({ label, text, kind }) => ({ label, apply: text, detail: kind === "sign" ? text : undefined }));
    return { from: context.pos - first.replaced, options, filter: false };
  }
}

/** After a whole `\eps`, Enter is meant to end the line. */
function finishCommandAndLine(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const { label, apply } = selectedCompletion(view.state) ?? {};
  if (!label || typeof apply !== "string" || view.state.sliceDoc(head - label.length, head) !== label) return false;
  view.dispatch({ changes: { from: head - label.length, to: head, insert: apply } });
  return insertNewline(view);
}

function fixName({ span: [from, to], text }: NonNullable<Problem["fix"]>, state: EditorState): string {
  if (from === to) return `Add ${text.trim()}`;
  return text ? `Change to ${text.trim()}` : `Remove ${state.sliceDoc(from, to)}`;
}
