import { downloadResults } from "../actions";
import { description, rows } from "../jobs";
import { isModel, isTable, setsIn, textOf } from "../project/files";
import type { TableUse } from "../project/project";
import { project, update } from "../state";
import { Grid, mostRows } from "./Grid";
import { Members } from "./Members";
import { Outcome } from "./Outcome";
import { Shown } from "./Shown";

/** A table of the user's, solved row by row or taken as the members of a set. */
export function Rows() {
  const { files, table } = project.value;
  const tables = [...files.keys()].filter(isTable);
  if (tables.length === 0) {
    return (
      <p class="empty">
        Open or drop a CSV file or a workbook to solve the model for each of its rows. A column that is named after a parameter sets it.
      </p>
    );
  }

  const declared = [...files.keys()].filter(isModel).flatMap((name) => setsIn(textOf(files, name)));
  const sets = description.shown.value?.sets?.map(({ name }) => name) ?? [...new Set(declared)];
  const use = (table?: TableUse) => update({ ...project.value, table });
  return (
    <>
      <div class="toolbar">
        <select
          aria-label="Table"
          value={table?.name ?? ""}
          onChange={({ currentTarget: { value } }) => use(value === "" ? undefined : { name: value, set: table?.set })}
        >
          <option value="">No table</option>
          {tables.map((name) => (
            <option key={name} value={name}>
              {name}
            </option>
          ))}
        </select>
        {table && (sets.length > 0 || table.set !== undefined) && (
          <select
            aria-label="Use of the table"
            value={table.set ?? ""}
            onChange={({ currentTarget: { value } }) => use({ ...table, set: value || undefined })}
          >
            <option value="">Solve each row</option>
            {sets.map((set) => (
              <option key={set} value={set}>
                Rows are the members of {set}
              </option>
            ))}
          </select>
        )}
        {table && rows.current && (
          <button type="button" onClick={() => downloadResults("Csv")}>
            Download CSV
          </button>
        )}
      </div>
      {table && <Reading table={table} use={use} />}
      {!table && <p class="empty">Choose a table, or open one, to solve the model for each of its rows.</p>}
      {table?.set !== undefined && <Members />}
      {table && table.set === undefined && <Solved />}
    </>
  );
}

const options = [
  ["map", "Annual demand=D; Setup=K"],
  ["sheet", "the first with data"],
  ["encoding", "such as shift_jis"],
] as const;

/** They have the names of the tool's options, which its messages advise. */
function Reading({ table, use }: { table: TableUse; use(table: TableUse): void }) {
  return (
    <details class="reading" open={rows.outcome.value?.error !== undefined || options.some(([option]) => table[option])}>
      <summary>How to read the table</summary>
      <div>
        {options.map(([option, example]) => (
          <label key={option}>
            <code>--{option}</code>
            <input
              key={table.name}
              placeholder={example}
              defaultValue={table[option]}
              onChange={({ currentTarget: { value } }) => use({ ...table, [option]: value.trim() || undefined })}
            />
          </label>
        ))}
        <label>
          <code>--decimal</code>
          <select value={table.decimal ?? ""} onChange={({ currentTarget: { value } }) => use({ ...table, decimal: value || undefined })}>
            <option value="">as the numbers show</option>
            <option>point</option>
            <option>comma</option>
          </select>
        </label>
      </div>
    </details>
  );
}

function Solved() {
  const notes = rows.outcome.value?.notes ?? [];
  return (
    <>
      {notes.length > 0 && <p class="message notes">{notes.join("\n")}</p>}
      <Outcome job={rows} waiting="Solving the rows…">
        {(csv) => <Results csv={csv} />}
      </Outcome>
    </>
  );
}

function Results({ csv }: { csv: Uint8Array }) {
  const records = new TextDecoder().decode(csv).match(/(?:"[^"]*"|[^"\r\n]+)+/g) ?? [];
  const [headers = [], ...body] = records.slice(0, mostRows + 1).map(cellsOf);
  // Only computed numbers are long enough to need rounding, and a code such as 0012 stays as it is.
  const shown = (cell: string) => (/^-?\d+\.\d{7,}(e[-+]?\d+)?$/.test(cell) ? <Shown value={Number(cell)} /> : cell);
  return <Grid headers={headers} rows={body.map((cells) => cells.map(shown))} total={records.length - 1} />;
}

const cellsOf = (record: string) =>
  Array.from(`${record},`.matchAll(/"((?:[^"]|"")*)",|([^,]*),/g), ([, quoted, plain = ""]) => quoted?.replaceAll('""', '"') ?? plain);
