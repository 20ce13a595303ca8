import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { csharp } from "@codemirror/legacy-modes/mode/clike";
import { stex } from "@codemirror/legacy-modes/mode/stex";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, highlightActiveLine, highlightActiveLineGutter, highlightSpecialChars, keymap, lineNumbers } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { isManuscript, isModel } from "../project/files";
import { assistance } from "./assistance";
import { epq } from "./language";
import { marks } from "./marks";

const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.tagName], class: "tok-keyword" },
  { tag: tags.typeName, class: "tok-type" },
  { tag: tags.function(tags.variableName), class: "tok-function" },
  { tag: [tags.number, tags.atom], class: "tok-number" },
  { tag: tags.string, class: "tok-string" },
  { tag: tags.special(tags.string), class: "tok-latex" },
  { tag: tags.comment, class: "tok-comment" },
]);

const viewing = [
  lineNumbers(),
  highlightSpecialChars(),
  syntaxHighlighting(colours),
  search({ top: true }),
  keymap.of([...defaultKeymap, ...searchKeymap]),
];

export const csharpViewer = [
  viewing,
  StreamLanguage.define(csharp),
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Generated C#", tabindex: "0" }),
];

export function editorFor(name: string): Extension {
  return [
    isModel(name) ? [epq, closeBrackets(), keymap.of(closeBracketsKeymap), assistance(name), marks] : [],
    isManuscript(name) ? StreamLanguage.define(stex) : [],
    viewing,
    history(),
    keymap.of(historyKeymap),
    bracketMatching(),
    highlightActiveLine(),
    highlightActiveLineGutter(),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": `Text of ${name}` }),
  ];
}
