// Keeps the editor's text with its undo history, and the other fields, over a reload.

import { historyField } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";

const KEY = "arden.editor";
const FIELDS = { history: historyField };

/** A tab keeps its own text, and a new tab starts from the latest of any. Even naming a store can be refused. */
const STORES: (() => Storage)[] = [() => sessionStorage, () => localStorage];

export function restore(extensions: Extension): EditorState | null {
  for (const store of STORES) {
    try {
      const saved = store().getItem(KEY);
      if (saved !== null) return stateOf(JSON.parse(saved) as { doc: string }, extensions);
    } catch {
      continue;
    }
  }
  return null;
}

function stateOf(saved: { doc: string }, extensions: Extension): EditorState {
  try {
    return EditorState.fromJSON(saved, { extensions }, FIELDS);
  } catch {
    // The history is in the editor's own format, and the text must outlive a change of that.
    return EditorState.create({ doc: saved.doc, extensions });
  }
}

/** Tells whether the text was kept. Where there is no room for the history, it is kept without. */
export function keep(state: EditorState): boolean {
  const whole = JSON.stringify(state.toJSON(FIELDS));
  const kept = STORES.map((store) => put(store, whole) || put(store, JSON.stringify(state.toJSON())));
  return kept.includes(true);
}

function put(store: () => Storage, value: string, key = KEY): boolean {
  try {
    store().setItem(key, value);
    return true;
  } catch {
    return false;
  }
}

/** Gives a field its value from before the reload. The function that it returns keeps the present one. */
export function remember(field: HTMLSelectElement | HTMLTextAreaElement): () => void {
  const key = `arden.${field.id}`;
  for (const store of STORES.toReversed()) {
    try {
      field.value = store().getItem(key) ?? field.value;
    } catch {
      continue;
    }
  }
  const keepValue = () => STORES.forEach((store) => put(store, field.value, key));
  field.addEventListener("input", keepValue);
  return keepValue;
}
