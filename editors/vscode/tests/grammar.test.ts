// The grammar, run by the engine that VS Code has.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { loadWASM, OnigScanner, OnigString } from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const PATH = "arden.tmLanguage.json";

const registry = new Registry({
  onigLib: loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => ({
    createOnigScanner: (patterns) => new OnigScanner(patterns),
    createOnigString: (text) => new OnigString(text),
  })),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(PATH, "utf8"), PATH)),
});

/** Each coloured stretch of a line, with the first two parts of its scope. */
async function coloured(line: string): Promise<string[]> {
  const grammar = await registry.loadGrammar("source.arden");
  const tokens = grammar?.tokenizeLine(line, INITIAL).tokens ?? [];
  return tokens
    .filter(({ scopes }) => scopes.length > 1)
    .map(({ startIndex, endIndex, scopes }) => `${line.slice(startIndex, endIndex)} ${scopes.at(-1)?.split(".")[1]}`);
}

test("statements are coloured", async () => {
  assert.deepEqual(await coloured("state q0 final; q0 -'#'-> q1 # end"), [
    "state control", "final other", "- operator", "'#' quoted", "-> operator", "# end line",
  ]);
  assert.deepEqual(await coloured("check ε in /[/#]+/"), ["check control", "ε language", "in other", "/[/#]+/ regexp"]);
});

test("a keyword that is being defined, and a prime, are not", async () => {
  assert.deepEqual(await coloured("start = aX' + bY'"), ["= operator", "+ operator"]);
});
