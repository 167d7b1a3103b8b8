// What the page asks of the library, and what it gets. `wasm/src/` has the other end.

/** Offsets in the editor's text. */
export type Span = [from: number, to: number];

export interface Problem {
  span: Span;
  severity: "error" | "warning";
  message: string;
  help: string | null;
  fix: { span: Span; text: string } | null;
}

export interface Highlight {
  span: Span;
  kind: string;
}

export interface Solution {
  expression: string;
  length: number;
  verified: boolean;
  provedShortest: boolean;
  backtracking: string | null;
  warnings: string[];
}

export interface Run {
  symbols: string[];
  /** One before any symbol, and one after each. It ends early if no state is left. */
  stages: { names: string[]; isInsideLabel: boolean; states: number[]; arrows: string[] }[];
  accepted: boolean;
}

/** The text, and the syntax or engine that is chosen. */
export interface Subject {
  text: string;
  dialect: string;
}

/** For each kind of question, its arguments and its answer. */
export interface Questions {
  read: [object, { highlights: Highlight[]; problems: Problem[] }];
  complete: [{ before: string }, { label: string; text: string; replaced: number; kind: string }[]];
  draw: [object, { svg: string; caption: string }];
  solve: [{ effort: "fast" | "normal" }, Solution];
  check: [object, { problems: Problem[]; holding: Span[]; failing: Span[] }];
  results: [object, { title: string; text: string }[]];
  derive: [{ method: string; format: string }, string];
  run: [{ word: string }, Run];
  compare: [{ other: string }, { difference: { shown: string; word: string; inFirst: boolean } | null; warnings: string[] }];
  convert: [{ format: string; form: string }, { text: string; extension: string }];
  open: [{ name: string; bytes: number[] }, string];
}

export type Reply<Answer> = { ok: Answer } | { refusal: string };
