import { isolateHistory } from "@codemirror/commands";
import { Annotation, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { effect, untracked } from "@preact/signals";
import { annotated } from "../checks";
import { textOf } from "../project/files";
import { project, type, visit } from "../state";
import { isLatest, target } from "./changes";
import { mark } from "./marks";
import { editorFor } from "./setup";

/** Marks a change that comes from the project, and so need not be reported to it. */
const fromProject = Annotation.define<true>();

/** Puts an editor in an element, and keeps it and the project's open file the same. */
export function connectEditor(parent: HTMLElement) {
  const view = new EditorView({ parent });
  // Each file keeps its caret and its history while another is open.
  const states = new Map<string, EditorState>();
  let shown: { visit: number; name: string; text: string } | undefined;

  const reportTyping = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
    if (!shown || !docChanged || transactions.some((change) => change.annotation(fromProject))) return;
    shown.text = state.doc.toString();
    type(shown.name, shown.text);
  });

  effect(() => {
    const { files, open: name } = project.value;
    const [text, present] = [textOf(files, name), visit.value];
    if (shown?.visit === present && shown.name === name && shown.text === text) return;
    untracked(() => {
      if (shown?.visit === present) states.set(shown.name, view.state);
      else states.clear();
      if (shown?.visit !== present || shown.name !== name) {
        view.setState(states.get(name) ?? EditorState.create({ doc: text, extensions: [editorFor(name), reportTyping] }));
        view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main.head, { y: "center" }) });
      }
      shown = { visit: present, name, text };
      replaceText(view, text);
    });
  });

  effect(() => {
    const { document, annotations = [] } = annotated.value ?? {};
    untracked(() => document && document.name === shown?.name && isLatest(document) && mark(view, document, annotations));
  });

  effect(() => {
    const place = target.value;
    // By then the editor has the file that the place is in.
    if (place) queueMicrotask(() => reveal(view, place.offset, place.takesFocus));
  });
}

/** Changes only what differs, so that the caret and the marks stay where they are. */
function replaceText(view: EditorView, text: string) {
  const old = view.state.doc.toString();
  if (old === text) return;
  const shorter = Math.min(old.length, text.length);
  let [start, end] = [0, 0];
  while (start < shorter && old[start] === text[start]) start++;
  while (end < shorter - start && old.at(-1 - end) === text.at(-1 - end)) end++;
  view.dispatch({
    changes: { from: start, to: old.length - end, insert: text.slice(start, text.length - end) },
    annotations: [fromProject.of(true), isolateHistory.of("full")],
  });
}

function reveal(view: EditorView, offset: number, takesFocus: boolean) {
  const anchor = Math.min(offset, view.state.doc.length);
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 80 }) });
  if (takesFocus) view.focus();
}
