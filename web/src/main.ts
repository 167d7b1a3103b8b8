// Wires the page together.

import { redo, undo } from "@codemirror/commands";

import { byId, copy, notify } from "./dom";
import { Editor } from "./editor";
import { EXAMPLES, FIRST_TEXT } from "./examples";
import { Lane, library } from "./lane";
import { forgetLink, linked, linkTo, USUAL_DIALECT } from "./link";
import { currentExpression, showRefusal } from "./output";
import { ComparePanel } from "./panels/compare";
import { DerivePanel } from "./panels/derive";
import { offerDownloads } from "./panels/download";
import { RunPanel } from "./panels/run";
import { Tabs } from "./panels/tabs";
import type { Subject } from "./protocol";
import { Session } from "./session";
import { keep, remember } from "./storage";

const KEEP_AFTER_MS = 300;
const LARGEST_FILE = 8 << 20;

const dialect = byId("dialect", HTMLSelectElement);
const other = byId("other", HTMLTextAreaElement);
const keepDialect = remember(dialect);
remember(other);
const subject = (): Subject => ({ text: editor.text, dialect: dialect.value || USUAL_DIALECT });
const editor: Editor = new Editor(FIRST_TEXT, subject, onChange);
const run = new RunPanel(subject);
const compare = new ComparePanel(subject, (word) => {
  tabs.show("run");
  run.try(word);
  byId("forward", HTMLButtonElement).focus();
});
const tabs = new Tabs({ run, derive: new DerivePanel(subject), compare });
const session = new Session(editor, () => tabs.refresh());
const files = new Lane();
/** The timer of a change that has not been kept yet. */
let unkept = 0;

function update(): void {
  tabs.leave();
  void session.update(subject());
}

function onChange(): void {
  forgetLink();
  clearTimeout(unkept);
  unkept = window.setTimeout(keepText, KEEP_AFTER_MS);
  update();
}

function keepText(): void {
  if (unkept && !keep(editor.view.state)) notify("the browser has no room for this text, so a reload will lose it.");
  unkept = 0;
}

function load(text: string): void {
  const isOwn = ![text, "", ...Object.values(EXAMPLES).map((example) => example.text)].includes(editor.text);
  editor.replaceAll(text);
  if (isOwn) notify("undo brings your earlier text back.");
}

function loadWithDialect(loaded: Subject): void {
  dialect.value = loaded.dialect;
  dialect.value ||= USUAL_DIALECT;
  keepDialect();
  load(loaded.text);
  update();
}

function followLink(): void {
  try {
    const found = linked();
    if (found) loadWithDialect(found);
  } catch {
    notify("this link is damaged, perhaps cut short, so it was not opened.");
  }
}

async function open(file: File | undefined, use: (text: string) => void = load): Promise<void> {
  if (!file) return;
  if (file.size > LARGEST_FILE) return notify(`a file can have ${LARGEST_FILE >> 20} MiB here.`);
  const content = await file.arrayBuffer().catch(() => null);
  if (!content) return notify("this cannot be read: is it a folder?");
  const bytes = [...new Uint8Array(content)];
  const reply = await files.start({ ...subject(), text: "" })("open", { name: file.name, bytes });
  if ("ok" in reply) use(reply.ok);
  else notify(reply.refusal);
}

function loadOther(text: string): void {
  other.value = text;
  other.dispatchEvent(new Event("input"));
}

async function share(): Promise<void> {
  const link = linkTo(subject());
  history.replaceState(null, "", link);
  if (!(await copy(link, "the link"))) notify("the link is in the address bar.");
}

async function copyAnswer(): Promise<void> {
  if (await copy(currentExpression(), "the expression")) return;
  getSelection()?.selectAllChildren(byId("answer", HTMLOutputElement));
  notify("the expression is selected, for you to copy.");
}

function onClick(id: string, action: () => unknown): void {
  byId(id, HTMLButtonElement).addEventListener("click", () => void action());
}

const examples = byId("examples", HTMLSelectElement);
examples.append(...Object.keys(EXAMPLES).map((title) => new Option(title)));
examples.addEventListener("change", () => {
  const example = EXAMPLES[examples.value];
  if (example) loadWithDialect(example);
});
examples.addEventListener("blur", () => (examples.value = ""));

const picker = byId("file", HTMLInputElement);
picker.addEventListener("change", () => void open(picker.files?.[0]).then(() => (picker.value = "")));
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
addEventListener("drop", (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  if (event.dataTransfer.files.length > 1) return notify("drop one file at a time.");
  void open(event.dataTransfer.files[0], event.target === other ? loadOther : load);
});

for (const button of document.querySelectorAll<HTMLElement>("[data-sign]")) {
  button.addEventListener("click", () => editor.insert(button.dataset.sign ?? ""));
}
onClick("open", () => picker.click());
onClick("share", share);
onClick("copy", copyAnswer);
onClick("undo", () => undo(editor.view));
onClick("redo", () => redo(editor.view));
dialect.addEventListener("change", update);
offerDownloads(subject);
addEventListener("hashchange", followLink);
addEventListener("pagehide", keepText);
library.catch((error: unknown) => showRefusal(`the program could not be loaded (${String(error)}): try a reload`));

tabs.show("run");
update();
followLink();
