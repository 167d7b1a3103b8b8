// What a visitor does on the page.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, test } from "node:test";

import type { Page } from "playwright-core";

import { answer, editorText, paste, ROOT, serve } from "./browser";

const site = await serve();
after(() => site.close());

const ENDS_IN_AB = "p -a,b-> p -a-> q -b-> r; final r";

async function drop(page: Page, name: string, content: Buffer): Promise<void> {
  const dataTransfer = await page.evaluateHandle(
    ([own, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], own));
      return transfer;
    },
    [name, [...content]] as const,
  );
  await page.locator(".cm-content").dispatchEvent("drop", { dataTransfer });
}

async function downloaded(page: Page, selector: string): Promise<string> {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(selector)]);
  return readFileSync(await file.path(), "utf8");
}

test("it opens on an example, and every example has results", () =>
  site.visit(async (page) => {
    assert.equal(await answer(page), "(a+bb+bab*a)*b");
    assert.equal(await page.locator("#picture [data-state]").count(), 3);
    const titles = (await page.locator("#examples option").allTextContents()).slice(2);
    assert.ok(titles.length > 3);
    for (const title of titles) {
      await page.selectOption("#examples", title);
      await page.locator("#answer[data-stage=final], #results:not(.stale) dd").first().waitFor();
    }
  }));

test("typing gives colours, completions, the answer and its picture", () =>
  site.visit(async (page) => {
    await page.locator(".cm-content").focus();
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("X0 = bX0 + aX1 + \\eps");
    await page.getByRole("option", { name: "\\eps" }).waitFor();
    await page.keyboard.type("\nX1 = bX1 + aX0 + ");
    await page.getByLabel("Insert ∅").click();
    await page.keyboard.type("X0");
    assert.equal(await editorText(page), "X0 = bX0 + aX1 + ε\nX1 = bX1 + aX0 + ∅X0");
    assert.equal(await answer(page), "(b+ab*a)*");
    assert.deepEqual(await page.locator(".cm-line .symbol").allTextContents(), ["b", "a", "b", "a"]);
    assert.equal(await page.locator("#picture [data-state]").count(), 2);
    await page.locator("#results dd", { hasText: "(b+ab*a)*ab*" }).waitFor();
    await page.selectOption("#dialect", "python");
    assert.equal(await answer(page), "(?:b|ab*a)*");
    await page.click("#copy");
    assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "(?:b|ab*a)*");
  }));

test("an error is underlined in its place, and its fix mends it", () =>
  site.visit(async (page) => {
    await paste(page, "# 𝔸 counts twice in UTF-16\nX = a(X + b");
    assert.equal(await page.locator(".cm-lintRange-error").textContent(), "(");
    await page.getByRole("button", { name: "Add )" }).click();
    assert.equal(await answer(page), "a*ab");
    assert.equal(await page.locator("#problems li").count(), 0);
  }));

test("the engine goes with a link and a reload, and a comparison knows the text's names", () =>
  site.visit(async (page) => {
    await page.goto(`${site.address}#text=X%3D%2F%5Cd%2F&syntax=javascript`);
    await page.click("#compare-tab");
    await page.fill("#other", "X + /[0-9]/");
    await page.reload();
    assert.equal(await answer(page), "\\d");
    await page.click("#compare-tab");
    await page.getByText("They are the same language.").waitFor();
  }));

test("a wrong step is marked on its line", () =>
  site.visit(async (page) => {
    await paste(page, "X = aX + b\nX = a*b\nX = ab*");
    assert.equal(await page.locator(".cm-line.fails").textContent(), "X = ab*");
    assert.equal(await page.locator(".cm-line.holds").textContent(), "X = a*b");
  }));

test("a link holds the text, and neither it nor a reload loses the visitor's own", () =>
  site.visit(async (page) => {
    const shared = "(a+b)*'%'ε # 100% & more\n";
    await paste(page, shared);
    await page.click("#share");
    const link = await page.evaluate(() => navigator.clipboard.readText());
    assert.equal(decodeURIComponent(link), `${site.address}#text=${shared}`);
    await paste(page, "my own");
    await page.goto("about:blank");
    await page.goto(link);
    assert.equal(await editorText(page), shared);
    await page.selectOption("#examples", "Laws to check");
    await page.reload();
    await page.click("#undo");
    assert.equal(await editorText(page), shared);
    await page.click("#undo");
    assert.equal(await editorText(page), "my own");
    await page.goto(`${site.address}#text=a%E2%88`);
    await page.getByText("This link is damaged").waitFor();
    assert.equal(await editorText(page), "my own");
  }));

test("a dropped file is read in any format and encoding, and a binary one is refused", () =>
  site.visit(async (page) => {
    const jflap = readFileSync(`${ROOT}/examples/ends-in-01.jff`, "utf8");
    await drop(page, "homework.jff", Buffer.from(`\ufeff${jflap.replaceAll("\n", "\r\n")}`, "utf16le"));
    await page.locator(".cm-line", { hasText: "<structure>" }).waitFor();
    assert.equal(await answer(page), "(0+1)*01");
    await drop(page, "scan.pdf", Buffer.from("%PDF-1.7 and then a byte that no text has: \0"));
    await page.getByText("This is not a text file").waitFor();
    await page.setInputFiles("#file", { name: "t.csv", mimeType: "text/csv", buffer: Buffer.from(",a\n->*p,p\n") });
    await page.locator("#answer", { hasText: "a*" }).waitFor();
  }));

test("new typing cancels a hard input", () =>
  site.visit(async (page) => {
    await answer(page);
    const ended = Promise.any(page.workers().map((worker) => worker.waitForEvent("close")));
    // Each check alone takes seconds, and there are a hundred.
    const hard = "~((a+b)*a(a+b)^40) & (a+b)*b(a+b)^40";
    await paste(page, `${hard}\n${`check ${hard} = a\n`.repeat(100)}`);
    await page.getByText("Working…").waitFor();
    await paste(page, ENDS_IN_AB);
    assert.equal(await answer(page), "(a+b)*ab");
    // The worker that was on those checks is the one that finds this.
    await paste(page, "X = a\nX = b");
    await page.locator(".cm-line.fails").waitFor();
    await ended;
  }));

test("markup in a name stays text", () =>
  site.visit(async (page) => {
    const name = "<img src=//elsewhere.invalid/x onerror=alert(1)>";
    await paste(page, `start "${name}"; "${name}" -'<img>'-> q; final q; state "</svg><img>"\nwords`);
    assert.equal(await answer(page), "'<img>'");
    assert.ok((await page.locator("#caption").textContent())?.includes(name));
    await page.fill("#word", "<img>");
    await page.getByText("The word is accepted.").waitFor();
    await page.click("#derive-tab");
    await page.selectOption("#method", "elimination");
    await page.locator("#derivation:not(.stale) figure").first().waitFor();
    await page.locator("#derivation .math.set").last().waitFor();
    assert.equal(await page.locator("img:not(.cm-widgetBuffer), .katex-error").count(), 0);
  }));

test("a word runs on the picture, by keyboard alone", () =>
  site.visit(async (page) => {
    await paste(page, ENDS_IN_AB);
    await answer(page);
    for (let presses = 0; !(await page.locator("#word:focus").count()); presses += 1) {
      assert.ok(presses < 20, "Tab does not lead to the word");
      await page.keyboard.press("Tab");
    }
    await page.keyboard.type("ab");
    await page.getByText("The word is accepted.").waitFor();
    await page.keyboard.press("Enter");
    await page.getByText("After 1 of 2, it is in p, q.").waitFor();
    const lit = await page.locator("#picture .lit").evaluateAll((all) => all.map((own) => own.dataset.state ?? own.dataset.arrow));
    assert.deepEqual(lit.sort(), ["0", "0 0", "0 1", "1"]);
  }));

test("each derivation is typeset", () =>
  site.visit(async (page) => {
    await paste(page, "(a+b)*ab + a*a*");
    await page.click("#derive-tab");
    const methods = await page.locator("#method option").evaluateAll((all) => all.map((own) => own.getAttribute("value") ?? ""));
    assert.equal(methods.length, 9);
    for (const method of methods) {
      await page.selectOption("#method", method);
      await page.locator("#derivation:not(.stale):has(.katex):not(:has(.math:not(.set)))").waitFor();
      assert.equal(await page.locator(".katex-error").count(), 0, method);
    }
    assert.match(await downloaded(page, "[data-steps=latex]"), /\\begin\{document\}/);
  }));

test("a comparison gives the word that parts two languages, and each format downloads", () =>
  site.visit(async (page) => {
    await paste(page, ENDS_IN_AB);
    await page.click("#compare-tab");
    await page.fill("#other", "a*b*ab");
    await page.getByText('"baab" is in your text, but not in this one').waitFor();
    const formats = await page.locator("[data-format]").evaluateAll((all) => all.map((own) => own.dataset.format));
    assert.equal(formats.length, 10);
    for (const format of formats) {
      await page.click("#download-tab");
      const text = await downloaded(page, `[data-format=${format}]`);
      await page.click("#compare-tab");
      await page.fill("#other", text);
      if (format === "svg") assert.match(text, /^<svg /);
      else await page.locator("#comparison:not(.stale)", { hasText: "the same language" }).waitFor();
    }
  }));

test("at a phone's width nothing scrolls sideways, and every control has a name", () =>
  site.visit(
    async (page) => {
      await page.selectOption("#examples", "A regex with look-ahead");
      await answer(page);
      for (const tab of await page.getByRole("tab").all()) {
        await tab.click();
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        assert.doesNotMatch(await page.locator("body").ariaSnapshot(), /- (button|textbox|combobox|tab|img)(:|$)/m);
      }
    },
    { viewport: { width: 360, height: 740 } },
  ));
