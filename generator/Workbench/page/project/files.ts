/** A file's text, or its bytes if it is a workbook or a table in another encoding than UTF-8. */
export type Content = string | Uint8Array<ArrayBuffer>;

/** Files by name. A browser does not say which folder a file came from. */
export type Files = ReadonlyMap<string, Content>;

/** Whether a file of this name can be kept in storage and in a link. */
export const isFileName = (name: string) => /^[^/\\\0]+\.\w+$/.test(name);

export const isModel = (name: string) => /\.epq$/i.test(name);
export const isManuscript = (name: string) => /\.(tex|ltx)$/i.test(name);
export const isTable = (name: string) => /\.(csv|tsv|tab|txt|xlsx|xlsm|xlsb|xls|ods)$/i.test(name);

export const nameOf = (path: string) => path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
export const stemOf = (name: string) => name.replace(/\.[^.]*$/, "");

export function textOf(files: Files, name: string): string {
  const content = files.get(name);
  return typeof content === "string" ? content : "";
}

/** The paths by which a text may refer to other files: a model's quoted strings, and what a manuscript includes. */
export function pathsIn(files: Files, name: string): string[] {
  const text = textOf(files, name);
  if (isModel(name)) return Array.from(text.matchAll(/["“]([^"”\n]+\.\w+)["”]/g), ([, path = ""]) => path);
  if (!isManuscript(name)) return [];
  return Array.from(text.matchAll(/\\(?:input|include)\s*\{?([^\s{}]+)/g), ([, path = ""]) => (/\.\w+$/.test(path) ? path : `${path}.tex`));
}

export const refersTo = (files: Files, name: string, other: string) => pathsIn(files, name).some((path) => nameOf(path) === other);

/** The path of a file that another refers to, with no `..` but those at its start. */
export function resolve(from: string, path: string): string {
  const parts = from.split("/").slice(0, -1);
  for (const part of path.split(/[/\\]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "." && part !== "") parts.push(part);
  }
  return parts.join("/");
}

/** Files by path, as the toolchain reads them. */
export type Folder = ReadonlyMap<string, Content>;

// Files that import each other through a subfolder would be placed ever deeper.
const deepestPath = 12;

/** Puts the files in one folder, and each also wherever another looks for it, so that `import "../base/Lot.epq"` finds Lot.epq. */
export function layOut(files: Files): Folder {
  const folder = new Map(files);
  const mostPaths = 16 * files.size;
  for (const from of folder.keys()) {
    const name = nameOf(from);
    for (const path of pathsIn(files, name)) {
      // TeX looks from the main file's folder, whichever file includes.
      const place = resolve(isManuscript(name) ? name : from, path);
      const content = files.get(nameOf(path));
      if (content !== undefined && place.split("/").length <= deepestPath && folder.size < mostPaths) folder.set(place, content);
    }
  }
  return folder;
}

// As in the language, which takes pasted text: any space or invisible character is a blank, and a name may have combining accents.
const blank = String.raw`[\t\p{Zs}\p{Cf}]`;
const word = String.raw`[\p{L}_][\p{L}\p{N}\p{Mn}\p{Cf}_]*`;

function namesAfter(start: string, text: string): string[] {
  const pattern = new RegExp(`^${blank}*${start}${blank}+(${word})`, "gmu");
  return Array.from(text.matchAll(pattern), ([, name = ""]) => name);
}

export const checkedIn = (text: string) => namesAfter("check", text);
export const itemsIn = (text: string) => text.match(new RegExp(`^${blank}*(claim|example|table|note)${blank}*["“]`, "gmu"))?.length ?? 0;
export const setsIn = (text: string) => namesAfter("set", text);

/** The models that a text offers for choosing. The first is the likeliest: its last public model, which may extend the others. */
export function modelsIn(text: string): string[] {
  return [...new Set([...namesAfter("model", text).reverse(), ...namesAfter(`private${blank}+model`, text).reverse(), ...checkedIn(text)])];
}

/** A name that none of the files has: `paper.epq`, then `paper2.epq`. */
export function freeName(files: Files, stem: string, extension: string): string {
  let name = stem + extension;
  for (let number = 2; files.has(name); number++) name = `${stem}${number}${extension}`;
  return name;
}
