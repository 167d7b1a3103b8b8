// The page answers as the command line does, byte for byte, on the benchmark's corpus.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { promisify } from "node:util";

import { answer, paste, ROOT, serve } from "./browser";

const ARDEN = process.env.ARDEN ?? path.join(ROOT, "target/debug/arden");
const CORPUS = path.join(ROOT, "benches/lengths/corpus");

const site = await serve();
after(() => site.close());

for (const syntax of ["textbook", "pcre"]) {
  test(`the corpus in ${syntax} syntax`, () =>
    site.visit(async (page) => {
      const names = readdirSync(CORPUS, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".dfa"));
      assert.equal(names.length, 120);
      await page.selectOption("#dialect", syntax);
      const differing = [];
      for (const name of names) {
        const file = path.join(CORPUS, name);
        const native = promisify(execFile)(ARDEN, ["solve", file, "--syntax", syntax]);
        await paste(page, readFileSync(file, "utf8"));
        await answer(page);
        // A long answer is shown cut short, and copied whole.
        await page.click("#copy");
        const copied = await page.evaluate(() => navigator.clipboard.readText());
        if (`${copied}\n` !== (await native).stdout) differing.push(name);
      }
      assert.deepEqual(differing, []);
    }));
}
