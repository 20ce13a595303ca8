// Prints, as JSON, how long a first visit to the published site takes to show an optimum, and how much it transfers.
import { launch, serve } from "./browser.mjs";
import { Workbench } from "./Workbench.mjs";

const rounds = 5;
const visits = [];
for (let round = 0; round < rounds; round++) visits.push(await visit(process.argv[2]));
console.log(JSON.stringify(visits.sort((a, b) => a.seconds - b.seconds)[(rounds - 1) / 2]));

/** A new browser has nothing in its caches, not even compiled code. */
async function visit(site) {
  const [server, browser] = [await serve(site), await launch()];
  const bench = new Workbench(await browser.newPage());
  const megabytes = () => server.sent.reduce((sum, { bytes }) => sum + bytes, 0) / 1e6;

  await bench.page.goto(server.url, { waitUntil: "commit" });
  const shown = await bench.page.waitForFunction(() => document.querySelector(".optimum data") && performance.now());
  const first = { seconds: (await shown.jsonValue()) / 1000, megabytes: megabytes() };

  await bench.show("Derivation");
  await bench.pane.locator("math").first().waitFor();
  await bench.page.evaluate(() => document.fonts.ready);
  await browser.close();
  return { ...first, allMegabytes: megabytes() };
}
