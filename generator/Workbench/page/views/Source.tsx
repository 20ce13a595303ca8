import { useLayoutEffect, useRef } from "preact/hooks";
import { draftChecks } from "../actions";
import { annotated, edited, isVerdict } from "../checks";
import { applyFix, goTo, lineAt } from "../editor/changes";
import { connectEditor } from "../editor/connect";
import { stated } from "../jobs";
import { isManuscript, isModel } from "../project/files";
import { withOpen } from "../project/project";
import { project, update } from "../state";
import { Tabs } from "./Tabs";

const mostErrorsListed = 50;

export function Source() {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => connectEditor(holder.current as HTMLElement), []);

  const { files, open } = project.value;
  const names = [...files.keys()].sort((a, b) => Number(isModel(b)) - Number(isModel(a)));
  const isText = typeof files.get(open) === "string";
  return (
    <section class="source" aria-label="Files">
      <Tabs
        label="Files"
        panel="file"
        tabs={names.map((name) => [name, name])}
        chosen={open}
        choose={(name) => update(withOpen(project.value, name))}
      />
      {isManuscript(open) && (
        <div class="toolbar">
          <p class="soft">Its formulas are read by the names and notation of {stated.value.study.path}.</p>
          <button type="button" onClick={() => draftChecks(open)}>
            Draft the checks
          </button>
        </div>
      )}
      <div id="file" class="editor" role="tabpanel" aria-label={open} ref={holder} hidden={!isText} />
      {!isText && <p class="empty">This table can be used, but not shown or edited here.</p>}
      <Errors />
    </section>
  );
}

function Errors() {
  // The list stays while the text is read again, so that it does not blink with each key.
  const last = useRef(annotated.value);
  if (annotated.value || last.current?.document.topic !== edited.value?.topic) last.current = annotated.value;
  const { document, annotations = [] } = last.current ?? {};
  const errors = annotations.filter((own) => !isVerdict(own) && own.level !== "Information").slice(0, mostErrorsListed);
  return (
    <ul class="errors" aria-label="Errors" aria-live="polite">
      {document &&
        errors.map((error) => (
          <li key={`${error.from} ${error.message}`}>
            <button type="button" class="link" onClick={() => goTo(document, error.from)}>
              Line {lineAt(document, error.from)}
            </button>
            <p>
              {error.message} <span class="soft">{error.code}</span>
              {error.fixes.map((fix) => (
                <button key={fix.title} type="button" class="fix" onClick={() => applyFix(document, fix)}>
                  {fix.title}
                </button>
              ))}
            </p>
          </li>
        ))}
    </ul>
  );
}
