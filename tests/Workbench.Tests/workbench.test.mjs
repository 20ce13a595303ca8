// Drives the site that was published to the folder EPQ_SITE. Starting the runtime is slow, so the tests share one page, in order.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launch, serve } from "./browser.mjs";
import { epq, solve } from "./tool.mjs";
import { assertClose, Workbench } from "./Workbench.mjs";

const lot = "generator/Workbench/page/project/Lot.epq";
const markup = "<img src=x onerror=alert(1)>";
const eoq = `model Eoq "${markup}"
param K = 50 "${markup}"
param D = 1000, h = 10
assume K, D, h > 0
decide Q in (0, inf) "${markup}"
minimize cost = K*D/Q + h*Q/2 "${markup}"
plot "${markup}": Q - D*t for t in [0, Q/D]
check Eoq
claim "${markup}": cost > 0
`;

assert.ok(process.env.EPQ_SITE, "Set EPQ_SITE to the folder that the workbench was published to.");
const server = await serve(process.env.EPQ_SITE);
const browser = await launch();
after(() => browser.close());

const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, permissions: ["clipboard-read", "clipboard-write"] });
context.setDefaultTimeout(60_000);
const page = await context.newPage();
const bench = new Workbench(page);

// A breach of the page's security policy is logged as an error too.
const [requests, faults] = [[], []];
context.on("request", (request) => requests.push(request.url()));
page.on("pageerror", (error) => faults.push(error.message));
page.on("console", (message) => message.type() === "error" && faults.push(message.text()));

test("opens on an example, whose optimum is the tool's", async () => {
  await page.goto(server.url);
  assertClose(await bench.numbers(), await solve("cost", lot));
  await bench.pane.getByRole("img", { name: /^Stock at the optimum/ }).waitFor();
  const listed = await page
    .getByLabel("Examples and your work")
    .locator("option")
    .evaluateAll((all) => all.map(({ value }) => value));
  const shipped = JSON.parse(await epq("list", "--format", "json"));
  assert.deepEqual(
    shipped.map(({ model }) => model).filter((name) => !listed.includes(name)),
    [],
  );
  assert.ok(server.sent.reduce((sum, { bytes }) => sum + bytes, 0) <= 6e6);
});

test("solves again as a parameter moves, and refuses a value that breaks an assumption", async () => {
  await page.getByRole("slider", { name: "K", exact: true }).press("End");
  assertClose(await bench.numbers(), await solve("cost", lot, "--set", "K=240"));
  await page.getByRole("spinbutton", { name: "P production rate" }).fill("4000");
  await bench.optimum.getByText(/^Lot refuses.*P > D/).waitFor();
  await page.getByRole("button", { name: "Reset" }).click();
  await bench.optimum.getByRole("button", { name: "Prove that it is global" }).click();
  await bench.optimum.getByText("Proved: no feasible point is better").waitFor();
});

test("typesets the derivation, and generates the tool's C#", async () => {
  await bench.show("Derivation");
  await bench.pane.locator(".line math msqrt").first().waitFor();
  await page.keyboard.press("End");
  const code = await bench.saved(page.getByRole("button", { name: "Download C#" }));
  assert.equal(code.toString(), await epq("generate", lot, "--namespace", "Models"));
});

test("refutes a claim, and proves it once it is repaired", async () => {
  await bench.show("Verdicts");
  await bench.pane.getByText("1 refuted, ").or(bench.pane.getByText("1 refuted.")).waitFor();
  await page.getByRole("button", { name: "Apply the repair" }).click();
  await bench.pane.getByText("3 proved.").waitFor();
  assert.match(await bench.editor.innerText(), /diff\(cost, Q, 2\) = 2\*K\*D\//);
  assert.equal(await bench.editor.locator("[data-verdict=proved]").count(), 3);
});

test("shows an error as it is typed, mends it, and completes a name", async () => {
  await bench.append('claim "(4)": wurst < 1');
  await bench.errors.getByText("Line 29").waitFor();
  assert.equal(await bench.editor.locator(".cm-lintRange-error").innerText(), "wurst");
  await bench.errors.getByRole("button", { name: /worst/ }).click();
  await bench.pane.getByText("4 proved.").waitFor();
  assert.equal(await bench.errors.getByRole("listitem").count(), 0);

  await bench.append(" and ");
  await page.keyboard.type("pea");
  await page.getByRole("option", { name: /^peak.*largest stock/ }).click();
  assert.match(await bench.editor.innerText(), /worst < 1 and peak$/m);
});

test("stops a long check, which holds up no solve", async () => {
  await bench.choose("Teng2013");
  await page.getByText(/Checking, \d+ of \d\d/).waitFor();
  const numbers = await bench.numbers();
  await page.getByRole("button", { name: "Stop" }).click();
  assertClose(numbers, await solve("ETPU", "Teng2013"));
  await bench.pane.getByRole("button", { name: "Run again" }).waitFor();
  assert.equal(await page.getByRole("contentinfo").getAttribute("aria-busy"), "false");
});

test("stops a check that is still waiting for its worker", async () => {
  await bench.choose("Hsu2012");
  await page.getByRole("button", { name: "Stop" }).click();
  await bench.pane.getByRole("button", { name: "Run again" }).waitFor();
  assert.equal(await page.getByRole("contentinfo").getAttribute("aria-busy"), "false");
});

test("opens a model whose text stays text, and downloads it and its report", async () => {
  await bench.show("Parameters");
  await bench.open({ "eoq.epq": eoq.replaceAll("\n", "\r\n") });
  assertClose(await bench.numbers(), { cost: 1000, Q: 100 });
  await bench.pane.locator("figcaption", { hasText: markup }).waitFor();
  await bench.show("Derivation");
  await bench.pane.getByText(markup).waitFor();
  await bench.show("Verdicts");
  await bench.pane.getByText(markup, { exact: true }).waitFor();
  assert.equal(await page.locator("img[src=x]").count(), 0);
  assert.equal((await bench.download("Model")).toString(), eoq);
  assert.match((await bench.download("Report")).toString(), /<strong>1000\.0000<\/strong>.*id="derivation"/s);
});

test("solves each row of a dropped table, and reads back the workbook that it writes", async () => {
  await bench.drop("items.csv", `item;Rüsten\n${markup};200\nbolt;12,5\n`);
  await bench.pane.getByRole("alert").waitFor();
  await page.getByLabel("--map").fill("Rüsten=K");
  await page.keyboard.press("Enter");
  await bench.pane.getByRole("cell", { name: markup }).waitFor();
  const rows = JSON.parse(await bench.download("JSON"));
  assertClose({ ...rows.map((row) => row.decisions.Q) }, { 0: 200, 1: 50 });

  await bench.open({ "plan.xlsx": await bench.download("Excel") });
  await page
    .getByRole("alert")
    .getByText(/plan\.xlsx/)
    .waitFor();
  await page.getByLabel("--map").fill("Rüsten=K");
  await page.keyboard.press("Enter");
  await bench.pane.getByRole("columnheader", { name: "Q (input)" }).waitFor();
});

test("drafts the checks of a manuscript with an included file", async () => {
  await bench.open({
    "paper.tex": String.raw`\begin{document} \input{parts/lot} \end{document}`,
    "lot.tex": String.raw`\begin{equation} Q^* = \sqrt{\frac{2KD}{h}} \end{equation}`,
  });
  await bench.pane.getByText("paper-checks.epq: 1 proved.").waitFor();
});

test("reads text from a PDF as the tool does, and refuses a file that a reload would lose", async () => {
  const pasted = 'model Lo\u0308t # \uFFFD\ndecide θ in [1, 2]\nminimize f = θ\ncheck\u00A0Lo\u0308t\nclaim "low": θ < 1\n';
  await bench.open({ "pasted.epq": pasted, ".epq": "" });
  await page.getByText(".epq needs a name before its dot").waitFor();
  assert.equal((await bench.download("Model")).toString(), pasted);
  assertClose(await bench.numbers(), { f: 1, theta: 1 });
  await bench.show("Verdicts");
  await bench.pane.getByText("pasted.epq: 1 refuted.").waitFor();
});

test("gives a model that passes a limit its error, and keeps the text", async () => {
  const deep = `model Deep\ndecide x in [0, 1]\nminimize f = ${"(".repeat(300)}x${")".repeat(300)}\n`;
  await bench.open({ "deep.epq": deep });
  await bench.errors.getByText(/200/).waitFor();
  await bench.optimum.getByRole("alert").waitFor();
  assert.equal((await bench.download("Model")).toString(), deep);
});

test("says when a model is too deep for a browser's stack", async () => {
  const steps = Array.from({ length: 4000 }, (_, step) => `y${step} = y${step + 1} + 1\n`).join("");
  await bench.open({ "chain.epq": `model Chain\ndecide y4000 in [0, 1]\nminimize f = y0\n${steps}` });
  await bench.optimum.getByText("nested too deeply for a browser's stack").waitFor();
});

test("fits a narrow window", async () => {
  await bench.choose("Lot");
  await bench.show("Parameters");
  await page.setViewportSize({ width: 360, height: 740 });
  await bench.pane.getByRole("img").first().waitFor();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
});

test("keeps the text through a reload, and carries it in a link", async () => {
  await page.getByRole("spinbutton", { name: "K setup cost" }).fill("30");
  await bench.append("# θ, the last words");
  await page.reload();
  await bench.editor.press("ControlOrMeta+End");
  await bench.editor.getByText("# θ, the last words").waitFor();

  await page.getByRole("button", { name: "Copy link" }).click();
  await page.getByText("The link is copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.close();

  const other = new Workbench(await browser.newPage());
  await other.page.goto(link);
  assertClose(await other.numbers(), await solve("cost", lot, "--set", "K=30"));
  await other.editor.getByText("# θ, the last words").waitFor();
  await other.page.goto(link.slice(0, -20));
  await other.page.getByText("This link is damaged").waitFor();
});

test("fetched only its own files, sent nothing, and logged no error", () => {
  assert.deepEqual(
    requests.filter((url) => !url.startsWith(server.url) && !/^(blob|data):/.test(url)),
    [],
  );
  assert.deepEqual(
    server.sent.filter(({ method, url, bytes }) => method !== "GET" || url.includes("?") || bytes === undefined),
    [],
  );
  assert.deepEqual(faults, []);
});
