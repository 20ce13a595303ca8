import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, WidgetType } from "@codemirror/view";
import { type Document, isVerdict } from "../checks";
import type { Annotation } from "../toolchain/results";
import { applyFix } from "./changes";

export function toneOf({ level, code }: Annotation) {
  if (code === "proved" || code === "agrees") return "good";
  if (code === "undecided" || code === "erratum") return "warning";
  return level === "Information" ? "plain" : "bad";
}

/** A verdict at the end of its statement. The word is drawn by the style sheet, so that it is never copied with the text. */
class Badge extends WidgetType {
  constructor(private readonly verdict: Annotation) {
    super();
  }

  override eq(other: Badge) {
    return other.verdict === this.verdict;
  }

  override toDOM() {
    const badge = Object.assign(document.createElement("span"), {
      className: `badge ${toneOf(this.verdict)}`,
      title: this.verdict.message,
    });
    badge.dataset.verdict = this.verdict.code;
    return badge;
  }
}

const setBadges = StateEffect.define<DecorationSet>();

const badges = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update: (old, { effects, changes }) => effects.find((effect) => effect.is(setBadges))?.value ?? old.map(changes),
  provide: (field) => EditorView.decorations.from(field),
});

export const marks = [badges, keymap.of(lintKeymap)];

/** Shows the annotations of the text that the editor has. */
export function mark(view: EditorView, document: Document, annotations: Annotation[]) {
  const { doc } = view.state;
  const within = (offset: number) => Math.min(offset, doc.length);
  const diagnostics = annotations
    .filter(({ level }) => level !== "Information")
    .map(
      (own): Diagnostic => ({
        from: within(own.from),
        to: within(own.to),
        severity: own.level === "Error" ? "error" : "warning",
        message: isVerdict(own) ? `${own.code}: ${own.message}` : own.message,
        actions: own.fixes.map((fix) => ({ name: fix.title, apply: () => applyFix(document, fix) })),
      }),
    );
  const widgets = annotations
    .filter(isVerdict)
    .map((verdict) => Decoration.widget({ widget: new Badge(verdict), side: 1 }).range(doc.lineAt(within(verdict.to)).to));
  view.dispatch(setDiagnostics(view.state, diagnostics), { effects: setBadges.of(Decoration.set(widgets, true)) });
}
