import { batch, signal } from "@preact/signals";
import { warn } from "./notices";
import { openExample } from "./project/examples";
import { type Project, withFiles } from "./project/project";
import * as storage from "./project/storage";

const pause = 300;

export const project = signal(storage.loadLast() ?? openExample());

/** The project as it was at the last pause in typing, which is what gets solved and checked. */
export const settled = signal(project.value);

/** Counts the projects that have been opened, so that nothing of one is shown for the next. */
export const visit = signal(0);

/** The projects in the browser's storage. */
export const saved = signal(storage.loadAll());

export type Tab = "parameters" | "verdicts" | "table" | "sensitivity" | "derivation" | "code";
export const tab = signal<Tab>("parameters");

let settling: number | undefined;
let saving: number | undefined;
let kept: storage.Kept = "all";

export function update(changed: Project, isTyping = false) {
  clearTimeout(settling);
  batch(() => {
    project.value = changed;
    if (isTyping) settling = setTimeout(settle, pause);
    else settle();
  });
  saving ??= setTimeout(save, pause);
}

export function settle() {
  settled.value = project.peek();
}

export function type(name: string, text: string) {
  update(withFiles(project.peek(), new Map(project.peek().files).set(name, text)), true);
}

export function openProject(opened: Project) {
  save();
  batch(() => {
    visit.value++;
    update(opened);
  });
}

export function deleteProject() {
  const { id } = project.value;
  openProject(openExample());
  storage.remove(id);
  save();
  saved.value = storage.loadAll();
}

function save() {
  if (saving === undefined) return;
  clearTimeout(saving);
  saving = undefined;
  const before = kept;
  kept = storage.save(project.peek());
  if (kept === "models" && before !== kept) warn("The browser has no room to keep the other files, so a reload keeps only the .epq files.");
  if (kept === "nothing" && before !== kept) warn("The browser cannot keep this text. Download it before you leave the page.");
  if (kept !== "nothing" && project.peek().example === undefined && !saved.peek().some(({ id }) => id === project.peek().id)) {
    saved.value = storage.loadAll();
  }
}

addEventListener("pagehide", save);
document.addEventListener("visibilitychange", save);

// Two tabs on one project show the same text, so that neither writes an old one over the other's.
storage.watch((id) => {
  saved.value = storage.loadAll();
  const other = saved.value.find((own) => own.id === id);
  if (other && id === project.value.id) settled.value = project.value = other;
});
