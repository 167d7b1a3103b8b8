// Small helpers for the document. Text is only ever set as text.

export function byId<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", "", label);
  made.addEventListener("click", onClick);
  return made;
}

/** A message of the library's as a sentence, with what stands between backticks as code. */
export function sentence(message: string): (Node | string)[] {
  const pieces = (message.charAt(0).toUpperCase() + message.slice(1)).split("`");
  if (pieces.length % 2 === 0) return [pieces.join("`")];
  return pieces.map((piece, position) => (position % 2 === 0 ? piece : element("code", "", piece)));
}

const NOTICE_MS = 5000;
let noticeTimer = 0;

/** Says something in passing. */
export function notify(message: string): void {
  const notice = byId("notice", HTMLElement);
  notice.replaceChildren(...sentence(message));
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => notice.replaceChildren(), NOTICE_MS);
}

export async function copy(text: string, what: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    notify(`${what} is copied.`);
    return true;
  } catch {
    // A page on plain HTTP has no clipboard.
    return false;
  }
}

export function download(name: string, text: string): void {
  const link = element("a", "");
  link.href = URL.createObjectURL(new Blob([text]));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
