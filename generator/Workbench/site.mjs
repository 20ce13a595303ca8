// Writes the static site to the folder EPQ_SITE, from the page's sources and the published .NET runtime in EPQ_FRAMEWORK.
import { createHash } from "node:crypto";
import { mkdir, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const here = fileURLToPath(new URL(".", import.meta.url));
const [framework, site] = [process.env.EPQ_FRAMEWORK, process.env.EPQ_SITE].map((path) => resolve(path));
const assets = "epq-assets";
const bundledPackages = new Set();

await rm(join(site, assets), { recursive: true, force: true });
await mkdir(join(site, assets), { recursive: true });

const pack = await writePack();
const scriptUrl = await writeAsset("page.bin", gzipSync(await bundle("page/main.tsx", { ...pack, shipped: await readShipped() })));
await writePage({
  pack: pack.packUrl,
  script: scriptUrl,
  loader: await writeAsset("loader.js", await bundle("page/loader.ts", { scriptUrl })),
  style: await writeAsset("style.css", await bundle("page/styles/all.css")),
});
await writeNotices();

/** All that a worker needs, as one compressed file. Its extension keeps servers from declaring an encoding for it. */
async function writePack() {
  const parts = new Map([["worker.js", await bundle("page/toolchain/worker.ts")]]);
  for (const name of (await readdir(framework)).sort()) {
    const bytes = await readFile(join(framework, name));
    if (/\.(dll|wasm)$/.test(name)) parts.set(name, bytes);
    // The runtime's scripts find files relative to their own address, which a blob's address does not allow.
    if (name.endsWith(".js")) parts.set(name, Buffer.from(bytes.toString().replaceAll("import.meta.url", `"file:///${name}"`)));
  }

  const packIndex = [];
  for (const [name, bytes] of parts) {
    const from = packIndex.at(-1)?.[2] ?? 0;
    packIndex.push([name, from, from + bytes.length]);
  }
  const packed = gzipSync(Buffer.concat([...parts.values()]));
  return { packIndex, packSize: packed.length, packUrl: await writeAsset("toolchain.bin", packed) };
}

async function readShipped() {
  const models = join(here, "../../models");
  const paths = (await readdir(models, { recursive: true })).filter((path) => /\.(epq|csv)$/.test(path)).sort();
  const read = async (path) => [path.replaceAll("\\", "/"), (await readFile(join(models, path), "utf8")).replaceAll("\r\n", "\n")];
  return Object.fromEntries(await Promise.all(paths.map(read)));
}

/** A script or a style sheet with all that it imports. `content` is the module "site:content". Fonts go to the assets. */
async function bundle(entry, content = {}) {
  const plugin = {
    name: "content",
    setup(hooks) {
      hooks.onResolve({ filter: /^site:content$/ }, ({ path }) => ({ path, namespace: "site" }));
      hooks.onLoad({ filter: /./, namespace: "site" }, () => ({ contents: JSON.stringify(content), loader: "json" }));
    },
  };
  const { outputFiles, metafile } = await build({
    absWorkingDir: here,
    entryPoints: [entry],
    outdir: join(site, assets),
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    loader: { ".epq": "text", ".woff2": "file" },
    plugins: [plugin],
    write: false,
    metafile: true,
  });
  for (const path of Object.keys(metafile.inputs)) {
    const [folder] = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path) ?? [];
    if (folder) bundledPackages.add(folder);
  }
  const isFont = ({ path }) => path.endsWith(".woff2");
  for (const { path, contents } of outputFiles.filter(isFont)) await writeFile(path, contents);
  return outputFiles.find((file) => !isFont(file)).contents;
}

/** Gives the file's address. Its name has a hash of its content, so a cache never mixes two versions. */
async function writeAsset(name, bytes) {
  const url = `${assets}/${name.replace(".", `-${createHash("sha256").update(bytes).digest("hex").slice(0, 8)}.`)}`;
  await writeFile(join(site, url), bytes);
  return url;
}

async function writePage(urls) {
  const template = await readFile(join(here, "page/index.html"), "utf8");
  await writeFile(
    join(site, "index.html"),
    template.replace(/\$\{(\w+)\}/g, (_, name) => urls[name]),
  );
}

/** The project's notices, the licence of each npm package that was bundled, and the runtime's notices of what it contains. */
async function writeNotices() {
  const read = (path) => readFile(resolve(here, path), "utf8");
  const licenceOf = async (folder) => `${folder.split("node_modules/").at(-1)}\n\n${await read(`${folder}/LICENSE`)}`;
  const texts = [
    read("../../THIRD-PARTY-NOTICES.md"),
    ...[...bundledPackages].sort().map(licenceOf),
    read(process.env.EPQ_RUNTIME_NOTICES),
  ];
  await writeFile(join(site, "third-party-notices.txt"), (await Promise.all(texts)).join(`\n${"=".repeat(80)}\n\n`));
}
