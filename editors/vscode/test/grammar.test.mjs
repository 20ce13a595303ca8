// Runs the grammar in the engine that VS Code uses.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

await oniguruma.loadWASM(readFileSync("node_modules/vscode-oniguruma/release/onig.wasm"));
const path = "syntaxes/epq.tmLanguage.json";
const grammar = await new textmate.Registry({
  onigLib: Promise.resolve(oniguruma),
  loadGrammar: async () => textmate.parseRawGrammar(readFileSync(path, "utf8"), path),
}).loadGrammar("source.epq");

/**
 * The coloured pieces of a text but its operators, as "kind:text", and whether it leaves anything open.
 * @param {string} text
 */
function colour(text) {
  assert.ok(grammar);
  let state = textmate.INITIAL;
  /** @type {string[][]} */
  const pieces = [];
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    for (const { scopes, startIndex, endIndex } of tokens) {
      if (scopes[1] && scopes[1] !== "keyword.operator.epq") pieces.push([scopes[1].split(".")[0], line.slice(startIndex, endIndex)]);
    }
    state = ruleStack;
  }
  const joined = pieces.map(([kind, own], i) => (kind === "string" && pieces[i - 1]?.[0] === kind ? own : ` ${kind}:${own}`));
  return { pieces: joined.join("").trim(), isOpen: state.depth > 1 };
}

for (const [text, expected] of [
  ['private model A extends B "a # b" # c', 'storage:private model entity:A storage:extends entity:B string:"a # b" comment:# c'],
  ["param β₁ = 1e-3, t1 integer = .5", "storage:param constant:1e-3 keyword:integer constant:.5"],
  ["set Period = 1..12", "storage:set constant:1 constant:12"],
  ["output = table*grid + 𝜃in + index", ""],
  ["solve (x) = x", "entity:solve"],
  ["f(t) = if t < inf then E[p²] else ln(t)", "entity:f keyword:if constant:inf keyword:then support:E constant:² keyword:else support:ln"],
  [
    'claim "a\\"b": stationary Q = 1 with defaults',
    'keyword:claim string:"a\\"b" keyword:stationary constant:1 keyword:with keyword:defaults',
  ],
  ["x = $\\frac{a}{2}\n\\# b$ + 1", "string:$\\frac{a}{2}\\# b$ constant:1"],
  ['x = $a\nclaim "b": 1', 'string:$a keyword:claim string:"b" constant:1'],
  ['param a = 1 "open\nassume a > 0', 'storage:param constant:1 string:"open storage:assume constant:0'],
]) {
  test(`colours ${JSON.stringify(text)}`, () => assert.equal(colour(text).pieces, expected));
}

test("knows every word that starts a statement", () => {
  const vocabulary = readFileSync("../../generator/Language/Syntax/Vocabulary.cs", "utf8");
  const lists = [...vocabulary.matchAll(/(?:Section|Model|Shared|Check)Words \{ get; \} =\s*(\[.*\]);/g)];
  assert.equal(lists.length, 4);
  for (const word of lists.flatMap((list) => JSON.parse(list[1]))) {
    const forms = [`${word} x`, `${word} "x"`, `${word} model x`];
    assert.ok(
      forms.some((line) => new RegExp(`^(storage|keyword):${word}`).test(colour(line).pieces)),
      word,
    );
  }
});

test("leaves nothing open in a shipped file", () => {
  const files = readdirSync("../../models", { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".epq"));
  assert.ok(files.length > 0);
  for (const name of files) assert.equal(colour(readFileSync(`../../models/${name}`, "utf8")).isOpen, false, name);
});
