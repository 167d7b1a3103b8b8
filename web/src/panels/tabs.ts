// The row of tabs. Only the open panel does any work.

import { byId } from "../dom";

export interface Panel {
  /** Shows its result for the text as it is now. */
  refresh(): Promise<void>;
  /** Stops its work. */
  leave(): void;
}

export class Tabs {
  private readonly tabs = [...byId("tabs", HTMLElement).querySelectorAll("button")];
  private open = "";

  constructor(private readonly panels: Record<string, Panel>) {
    this.tabs.forEach((tab, position) => {
      tab.addEventListener("click", () => this.show(panelOf(tab)));
      tab.addEventListener("keydown", ({ key }) => {
        const target = { ArrowLeft: position - 1, ArrowRight: (position + 1) % this.tabs.length, Home: 0, End: -1 }[key];
        const next = target === undefined ? undefined : this.tabs.at(target);
        next?.focus();
        next?.click();
      });
    });
  }

  show(name: string): void {
    this.leave();
    this.open = name;
    for (const tab of this.tabs) {
      const isOpen = panelOf(tab) === name;
      tab.setAttribute("aria-selected", String(isOpen));
      tab.tabIndex = isOpen ? 0 : -1;
      byId(panelOf(tab), HTMLElement).hidden = !isOpen;
    }
    this.refresh();
  }

  refresh(): void {
    void this.panels[this.open]?.refresh();
  }

  leave(): void {
    this.panels[this.open]?.leave();
  }
}

function panelOf(tab: HTMLElement): string {
  return tab.getAttribute("aria-controls") ?? "";
}
