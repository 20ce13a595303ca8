import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { copyLink, download, downloadDerivation, downloadReport, downloadResults, openFiles } from "../actions";
import { adjusted, rows } from "../jobs";
import { examples, groupNames, openExample } from "../project/examples";
import { stemOf } from "../project/files";
import { createdAt, type Project } from "../project/project";
import { load } from "../project/storage";
import { deleteProject, openProject, project, saved } from "../state";
import { Help } from "./Help";

export function Header() {
  const picker = useRef<HTMLInputElement>(null);
  return (
    <header class="top">
      <h1>
        <svg viewBox="0 0 24 24" aria-hidden="true">
          <rect width="24" height="24" rx="5" />
          <path d="M4 17 7 7l5 10 3-10 5 10" />
        </svg>
        EPQ workbench
      </h1>
      <div class="chooser">
        <Chooser />
        {project.value.example === undefined && (
          <button type="button" class="quiet" onClick={() => confirm("Delete these files from this browser?") && deleteProject()}>
            Delete
          </button>
        )}
      </div>
      <div class="commands">
        <button type="button" title="Open a model, a table or a .tex file" onClick={() => picker.current?.click()}>
          Open…
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget: input }) => {
            openFiles([...(input.files ?? [])]);
            input.value = "";
          }}
        />
        <Popover id="downloads" label="Download">
          <Downloads />
        </Popover>
        <button type="button" onClick={copyLink}>
          Copy link
        </button>
        <Popover id="help" label="Help">
          <Help />
        </Popover>
      </div>
    </header>
  );
}

function Chooser() {
  const present = project.value;
  const isNew = present.example === undefined && !saved.value.some(({ id }) => id === present.id);
  const own = isNew ? [present, ...saved.value] : saved.value;
  return (
    <select
      aria-label="Examples and your work"
      value={present.example ?? present.id}
      onChange={({ currentTarget: { value } }) => openProject(load(value) ?? openExample(value))}
    >
      {own.length > 0 && (
        <optgroup label="Your work, kept in this browser">
          {own.map((one) => (
            <option key={one.id} value={one.id}>
              {titleOf(one)}
            </option>
          ))}
        </optgroup>
      )}
      {groupNames.map((group) => (
        <optgroup key={group} label={group}>
          {examples
            .filter((example) => example.group === group)
            .map(({ name, description }) => (
              <option key={name} value={name}>
                {name}: {description}
              </option>
            ))}
        </optgroup>
      ))}
    </select>
  );
}

function titleOf(own: Project) {
  const date = createdAt(own).toLocaleString("en-GB", { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" });
  return `${stemOf(own.main)}, your copy of ${date}`;
}

function Popover({ id, label, children }: { id: string; label: string; children: ComponentChildren }) {
  return (
    <>
      <button type="button" class="opens" popovertarget={id}>
        {label}
      </button>
      <div id={id} popover="auto">
        {children}
      </div>
    </>
  );
}

function Downloads() {
  const { files, main, open } = project.value;
  const results = rows.input.value ? "Results for each row" : "Results";
  const file = (name: string) => () => download(name, files.get(name) ?? "");
  return (
    <>
      <Download what="Model" kind={main} start={file(main)} />
      {open !== main && <Download what="Open file" kind={open} start={file(open)} />}
      <fieldset disabled={!adjusted.value} aria-label="What is made from the model">
        <Download what="Report" kind="HTML" start={downloadReport} />
        <Download what={results} kind="CSV" start={() => downloadResults("Csv")} />
        <Download what={results} kind="Excel" start={() => downloadResults("Xlsx")} />
        <Download what={results} kind="JSON" start={() => downloadResults("Json")} />
        <Download what="Derivation" kind="LaTeX" start={downloadDerivation} />
      </fieldset>
    </>
  );
}

function Download({ what, kind, start }: { what: string; kind: string; start(): void }) {
  return (
    <button type="button" popovertarget="downloads" popovertargetaction="hide" onClick={start}>
      {what} <span class="soft">{kind}</span>
    </button>
  );
}
