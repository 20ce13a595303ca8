import { type Content, type Files, isFileName, isManuscript, isModel, isTable, refersTo, setsIn, textOf } from "./files";
import { newId, newProject, type Project, withFiles, withOpen } from "./project";

// Every worker holds a copy of each file.
const mostMegabytes = 50;

/** Reads the files that the user chose, and says why any is left out. */
export async function readFiles(chosen: File[], refuse: (reason: string) => void): Promise<Files> {
  const files = new Map<string, Content>();
  for (const file of chosen) {
    if (![isModel, isManuscript, isTable].some((is) => is(file.name))) {
      refuse(`${file.name} is not a model (.epq), a table (.csv, .tsv, .txt, .xlsx, .xls, .ods) or a manuscript (.tex).`);
    } else if (!isFileName(file.name)) {
      refuse(`${file.name} needs a name before its dot, with no backslash in it.`);
    } else if (file.size > mostMegabytes * 1e6) {
      refuse(`${file.name} is larger than the ${mostMegabytes} MB that the page takes. Use the epq tool for it.`);
    } else {
      await file.arrayBuffer().then(
        (buffer) => files.set(file.name, decode(file.name, new Uint8Array(buffer))),
        () => refuse(`${file.name} cannot be read.`),
      );
    }
  }
  return files;
}

/** A table that is not plainly UTF-8 stays bytes, since the toolchain is better at telling its encoding. */
function decode(name: string, bytes: Uint8Array<ArrayBuffer>): Content {
  const marked = { 65534: "utf-16le", 65279: "utf-16be" }[((bytes[0] ?? 0) << 8) | (bytes[1] ?? 0)];
  const unicode = marked ? new TextDecoder(marked).decode(bytes) : fromUtf8(bytes);
  if (isTable(name) && (marked || unicode === undefined || unicode.includes("\0"))) return bytes;
  return (unicode ?? new TextDecoder("windows-1252").decode(bytes)).replace(/\r\n?/g, "\n");
}

/** Undefined if the bytes are not UTF-8. A replacement character is no sign of that, since text from a PDF often has one. */
function fromUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Of some files, the first that none of the others refers to. */
function topOf(files: Files, names: string[]): string | undefined {
  return names.find((name) => !names.some((other) => other !== name && refersTo(files, other, name))) ?? names[0];
}

/**
 * The project once some files have been opened. A model starts a new project unless it refers to the present files or they to it.
 * A file that replaces another starts a copy, so no text is lost.
 */
export function withOpened(present: Project, opened: Files): Project {
  const all = new Map([...present.files, ...opened]);
  const [names, old] = [[...opened.keys()], [...present.files.keys()].filter((name) => !opened.has(name))];
  const models = names.filter(isModel);
  const main = topOf(all, models);
  const isRelated = models.some((name) => old.some((other) => refersTo(all, name, other) || refersTo(all, other, name)));
  const replaces = names.some((name) => present.files.has(name) && present.files.get(name) !== opened.get(name));

  let project = main !== undefined && !isRelated ? newProject(opened, main) : withFiles(present, all);
  if (replaces) project = { ...project, id: newId() };

  // A file that the present model was waiting for does not take its place.
  const isAwaited = main !== undefined && isRelated && old.some((other) => refersTo(all, other, main)) && !present.files.has(main);
  if (main !== undefined && !isAwaited) project = withOpen(project, main);

  const { files } = project;
  const table = names.find((name) => isTable(name) && ![...files.keys()].some((other) => refersTo(files, other, name)));
  return table === undefined ? project : { ...project, table: { name: table, set: setsIn(textOf(files, project.main))[0] } };
}

/** The main file of a manuscript among the opened ones. */
export function manuscriptIn(opened: Files, all: Files): string | undefined {
  const names = [...opened.keys()].filter(isManuscript);
  const top = names.find((name) => textOf(all, name).includes("\\begin{document}")) ?? topOf(all, names);
  return top && ([...all.keys()].find((name) => isManuscript(name) && name !== top && refersTo(all, name, top)) ?? top);
}
