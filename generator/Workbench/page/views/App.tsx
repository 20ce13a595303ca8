import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { openFiles } from "../actions";
import { Header } from "./Header";
import { Notices } from "./Notices";
import { Optimum } from "./Optimum";
import { Panes } from "./Panes";
import { Source } from "./Source";
import { Splitter } from "./Splitter";
import { StatusBar } from "./StatusBar";

export function App() {
  const share = useSignal(44);
  return (
    <>
      <Header />
      <main style={{ "--share": `${share.value}%` }}>
        <Source />
        <Splitter share={share} />
        <section class="results" aria-label="Results">
          <Optimum />
          <Panes />
        </section>
      </main>
      <StatusBar />
      <Notices />
      <DropZone />
    </>
  );
}

/** Takes files that are dropped anywhere, before the editor can paste their text. */
function DropZone() {
  const isOver = useSignal(false);
  useEffect(() => {
    function onDrag(event: DragEvent) {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      isOver.value = event.type === "dragover" || (event.type === "dragleave" && event.relatedTarget !== null);
      if (event.type === "drop") openFiles([...event.dataTransfer.files]);
    }
    for (const type of ["dragover", "dragleave", "drop"] as const) addEventListener(type, onDrag, { capture: true });
  }, []);
  return (
    <div class="drop-zone" hidden={!isOver.value}>
      <p>Drop a model, a table or a manuscript</p>
    </div>
  );
}
