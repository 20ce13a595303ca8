import { type Content, type Files, isFileName, isModel } from "./files";

/** A parameter's value on its control. It lapses when the text gives the parameter another default. */
export interface Setting {
  readonly value: number;
  readonly default: number;
}

/** A table that no file names: each row is solved, or with `set` the rows replace that set's members. */
export interface TableUse {
  readonly name: string;
  readonly set?: string;
  /** These are the tool's options of the same names. The entries of `map` are parted by semicolons. */
  readonly map?: string;
  readonly sheet?: string;
  readonly encoding?: string;
  readonly decimal?: string;
}

/** Some files that belong together, and what has been chosen about them. */
export interface Project {
  readonly id: string;
  /** The name of the example that this is, until one of its files changes. */
  readonly example?: string;
  readonly files: Files;
  /** The file in the editor. */
  readonly open: string;
  /** The model file that was open last, which the results are about. */
  readonly main: string;
  readonly model?: string;
  readonly settings: ReadonlyMap<string, Setting>;
  readonly table?: TableUse;
}

export const newId = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 8)}`;

export const createdAt = ({ id }: Project) => new Date(Number.parseInt(id, 36));

export const newProject = (files: Files, main: string): Project => ({ id: newId(), files, open: main, main, settings: new Map() });

/** An example that is changed becomes a project of its own. */
export const withFiles = (project: Project, files: Files): Project =>
  project.example === undefined ? { ...project, files } : { ...project, files, id: newId(), example: undefined };

export const withOpen = (project: Project, open: string): Project =>
  isModel(open) && open !== project.main ? { ...project, open, main: open, model: undefined } : { ...project, open };

/** As JSON, for the browser's storage and for links. */
export function toJson({ files, settings, ...rest }: Omit<Project, "id"> & { id?: string }): string {
  const stored = Array.from(files, ([name, content]) => [name, typeof content === "string" ? content : { base64: toBase64(content) }]);
  return JSON.stringify({ ...rest, files: stored, settings: [...settings] });
}

/** Anyone can write a link, so nothing is taken on trust. */
export function fromJson(json: string): Project {
  const stored = JSON.parse(json);
  const files = new Map<string, Content>();
  for (const [name, content] of stored.files) {
    if (typeof name !== "string" || !isFileName(name)) throw new Error("A file has no proper name.");
    files.set(name, typeof content === "string" ? content.replace(/^\uFEFF|\r/g, "") : fromBase64(content.base64));
  }
  if (typeof files.get(stored.main) !== "string" || !isModel(stored.main)) throw new Error("There is no model file.");

  const text = (value: unknown) => (typeof value === "string" ? value : undefined);
  const textsOf = (table: TableUse) => ({ ...Object.fromEntries(Object.entries(table).filter(([, own]) => text(own))), name: table.name });
  const settings = new Map<string, Setting>(stored.settings);
  return {
    id: text(stored.id) ?? newId(),
    example: text(stored.example),
    files,
    open: files.has(stored.open) ? stored.open : stored.main,
    main: stored.main,
    model: text(stored.model),
    settings: new Map([...settings].filter(([, setting]) => Number.isFinite(setting?.value))),
    table: files.has(stored.table?.name) ? textsOf(stored.table) : undefined,
  };
}

export const toBase64 = (bytes: Uint8Array) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
export const fromBase64 = (text: string) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
