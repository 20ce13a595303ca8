import { isModel } from "./files";
import { fromJson, type Project, toJson } from "./project";

// Local storage can be written as the page closes, so the last key typed before a reload is kept too.
const prefix = "epq.project.";
const current = "epq.current";

// Browsers allow about this many characters.
const quota = 5_000_000;

/** How much of a project the browser had room for. */
export type Kept = "all" | "models" | "nothing";

export function save(project: Project): Kept {
  const size = [...project.files.values()].reduce((sum, content) => sum + content.length, 0);
  if (size < quota && write(project)) return "all";
  return write({ ...project, files: new Map([...project.files].filter(([name]) => isModel(name))) }) ? "models" : "nothing";
}

function write(project: Project): boolean {
  try {
    localStorage.setItem(prefix + project.id, toJson(project));
    // Each tab returns to its own project, and a new tab to the latest.
    for (const storage of [sessionStorage, localStorage]) storage.setItem(current, project.id);
    return true;
  } catch {
    return false;
  }
}

/** The result, or undefined where storage is switched off or holds something else. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

export const load = (id: string) => attempt(() => fromJson(localStorage.getItem(prefix + id) ?? ""));

export const loadLast = () => attempt(() => load(sessionStorage.getItem(current) ?? localStorage.getItem(current) ?? ""));

export const remove = (id: string) => attempt(() => localStorage.removeItem(prefix + id));

/** The user's own projects, the newest first. */
export function loadAll(): Project[] {
  const keys = attempt(() => Object.keys(localStorage).filter((key) => key.startsWith(prefix))) ?? [];
  const projects = keys.sort().flatMap((key) => load(key.slice(prefix.length)) ?? []);
  return projects.filter((project) => project.example === undefined).reverse();
}

/** Tells of each project that another tab saves or deletes. */
export function watch(onChange: (id: string) => void) {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(prefix)) onChange(key.slice(prefix.length));
  });
}
