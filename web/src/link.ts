// A link holds the text after `#text=`, which no browser sends to the host. An engine changes what a pattern means,
// so any syntax but the textbook's follows it.

import { wellFormed } from "./lane";
import type { Subject } from "./protocol";

const LINK = /^#text=(.*?)(?:&syntax=([a-z]+))?$/s;
export const USUAL_DIALECT = "textbook";

export function linkTo({ text, dialect }: Subject): string {
  // Chat programs and Markdown take these for the end of a link, or for emphasis.
  const escape = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(String(wellFormed("", text))).replace(/[()*!'.]/g, escape);
  return `${location.href.replace(/#.*/, "")}#text=${encoded}${dialect === USUAL_DIALECT ? "" : `&syntax=${dialect}`}`;
}

/** The text in the address, if it has one. It throws if that was cut short. */
export function linked(): Subject | null {
  const [, text, dialect = USUAL_DIALECT] = LINK.exec(location.hash) ?? [];
  return text === undefined ? null : { text: decodeURIComponent(text), dialect };
}

/** A reload must not put the link's text over later edits. */
export function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
