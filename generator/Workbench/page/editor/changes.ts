import { ChangeSet, Text } from "@codemirror/state";
import { batch, signal } from "@preact/signals";
import type { Document } from "../checks";
import { textOf } from "../project/files";
import { withFiles, withOpen } from "../project/project";
import { project, update } from "../state";
import type { QuickFix } from "../toolchain/results";

/** A place in the open file that the editor is asked to show. */
export const target = signal<{ offset: number; takesFocus: boolean } | undefined>(undefined);

/** Whether a version of a file is still the one in the project, so that its offsets hold. */
export const isLatest = ({ name, text }: Document) => textOf(project.value.files, name) === text;

export function goTo({ name }: Document, offset: number, takesFocus = true) {
  batch(() => {
    update(withOpen(project.value, name));
    target.value = { offset, takesFocus };
  });
}

export function applyFix(document: Document, { edits }: QuickFix) {
  if (!isLatest(document)) return;
  const text = ChangeSet.of(edits, document.text.length).apply(Text.of(document.text.split("\n")));
  // The file is opened first, so that its editor sees the change and can undo it.
  goTo(document, edits[0]?.from ?? 0, false);
  update(withFiles(project.value, new Map(project.value.files).set(document.name, text.toString())));
}

export const lineAt = ({ text }: Document, offset: number) => text.slice(0, offset).split("\n").length;
