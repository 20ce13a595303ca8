import type { ComponentChildren } from "preact";
import { count } from "./Shown";

export const mostRows = 500;

/** The first rows of a table that has `total` of them. */
export function Grid({ headers, rows, total }: { headers: string[]; rows: ComponentChildren[][]; total: number }) {
  const isText = (cell: ComponentChildren) => typeof cell === "string" && Number.isNaN(Number(cell));
  const classes = headers.map((_, column) => (rows.some((cells) => isText(cells[column])) ? undefined : "number"));
  return (
    <div class="grid">
      <table>
        <thead>
          <tr>
            {headers.map((header, column) => (
              <th key={column} scope="col" class={classes[column]}>
                {header}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column} class={classes[column]}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {total > rows.length && (
        <p class="soft">
          These are the first {rows.length} of {count(total, "row")}. Download the results for all of them.
        </p>
      )}
    </div>
  );
}
