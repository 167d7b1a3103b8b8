// The built page in real Chromium, served from under a path of its own.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";

import { type BrowserContextOptions, chromium, type Page } from "playwright-core";
import { preview } from "vite";

export const ROOT = path.resolve(import.meta.dirname, "../..");

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = process.env.CHROMIUM ?? folders.flatMap((folder) => names.map((name) => path.join(folder, name))).find(existsSync);
  assert.ok(found, "install Chromium, or name it in CHROMIUM");
  return found;
}

export interface Site {
  address: string;
  /** Runs `use` on a first visit. It fails if the page throws, or asks anything of another host. */
  visit(use: (page: Page) => Promise<void>, options?: BrowserContextOptions): Promise<void>;
  close(): Promise<void>;
}

export async function serve(): Promise<Site> {
  const server = await preview({ root: path.join(ROOT, "web"), base: "/course/arden/", preview: { host: "127.0.0.1", port: 0 }, logLevel: "error" });
  const address = server.resolvedUrls?.local[0] ?? assert.fail("the server has no address");
  const browser = await chromium.launch({ executablePath: findChromium() });
  return {
    address,
    async visit(use, options) {
      const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"], ...options });
      const faults: string[] = [];
      context.on("request", (request) => {
        if (!request.url().startsWith(address) && !request.url().startsWith("blob:")) faults.push(request.url());
      });
      context.on("weberror", (error) => faults.push(error.error().message));
      // A request that the page's own policy stops shows only here.
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      try {
        const page = await context.newPage();
        await page.goto(address);
        await use(page);
        assert.deepEqual(faults, []);
      } finally {
        await context.close();
      }
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}

/** Puts `text` in place of the editor's, as pasting does. */
export async function paste(page: Page, text: string): Promise<void> {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.locator(".cm-content").evaluate((content, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", pasted);
    content.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
  }, text);
}

/** The short answer, once it is there. */
export async function answer(page: Page): Promise<string> {
  return (await page.locator("#answer[data-stage=final]").textContent()) ?? "";
}

export async function editorText(page: Page): Promise<string> {
  return (await page.locator(".cm-line").allTextContents()).join("\n");
}
