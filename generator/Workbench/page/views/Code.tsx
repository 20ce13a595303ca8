import { EditorView } from "@codemirror/view";
import { useLayoutEffect, useRef } from "preact/hooks";
import { download } from "../actions";
import { csharpViewer } from "../editor/setup";
import { code, description } from "../jobs";
import { Outcome } from "./Outcome";

export function Code() {
  return (
    <Outcome job={code} waiting="Generating C#…">
      {(text) => (
        <>
          <div class="toolbar">
            <p class="soft">The class that the source generator makes. It needs the package ImperfectEpq.Gen.</p>
            <button type="button" onClick={() => download(`${description.shown.value?.model}.cs`, text)}>
              Download C#
            </button>
          </div>
          <Viewer text={text} />
        </>
      )}
    </Outcome>
  );
}

function Viewer({ text }: { text: string }) {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const view = new EditorView({ doc: text, extensions: csharpViewer, parent: holder.current as HTMLElement });
    return () => view.destroy();
  }, [text]);
  return <div ref={holder} class="code" />;
}
