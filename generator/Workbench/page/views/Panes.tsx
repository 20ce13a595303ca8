import type { ComponentChildren, FunctionComponent } from "preact";
import { description } from "../jobs";
import { type Tab, tab } from "../state";
import { Code } from "./Code";
import { Derivation, Plots, Sensitivity } from "./Documents";
import { Members } from "./Members";
import { Parameters } from "./Parameters";
import { Rows } from "./Rows";
import { Tabs } from "./Tabs";
import { Verdicts, VerdictsTitle } from "./Verdicts";

const panes: Record<Tab, [title: ComponentChildren, FunctionComponent]> = {
  parameters: ["Parameters and plots", Explorer],
  verdicts: [<VerdictsTitle key="title" />, Verdicts],
  derivation: ["Derivation", Derivation],
  sensitivity: ["Sensitivity", Sensitivity],
  table: ["Table", Rows],
  code: ["C#", Code],
};

export function Panes() {
  const Pane = panes[tab.value][1];
  return (
    <>
      <Tabs
        label="Results"
        panel="pane"
        tabs={Object.entries(panes).map(([key, [title]]) => [key as Tab, title])}
        chosen={tab.value}
        choose={(key) => {
          tab.value = key;
        }}
      />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a pane has to take the focus to be scrolled by keyboard. */}
      <div key={tab.value} id="pane" class="pane" role="tabpanel" aria-label={tab.value} tabIndex={0}>
        <Pane />
      </div>
    </>
  );
}

function Explorer() {
  return (
    <div class="explorer">
      <Parameters />
      {description.shown.value?.sets ? <Members /> : <Plots />}
    </div>
  );
}
