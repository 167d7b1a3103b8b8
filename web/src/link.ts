// A link holds the text after `#text=`, which no browser sends to the host.

import { wellFormed } from "./lane";

const PREFIX = "#text=";

export function linkTo(text: string): string {
  // Chat programs and Markdown take these for the end of a link, or for emphasis.
  const escape = (sign: string) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(String(wellFormed("", text))).replace(/[()*!'.]/g, escape);
  return location.href.replace(/#.*/, "") + PREFIX + encoded;
}

/** The text in the address, if it has one. It throws if that was cut short. */
export function linkedText(): string | null {
  return location.hash.startsWith(PREFIX) ? decodeURIComponent(location.hash.slice(PREFIX.length)) : null;
}

/** A reload must not put the link's text over later edits. */
export function forgetLink(): void {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
}
