import { description, solution } from "../jobs";
import type { Description, Solution } from "../toolchain/results";
import { Grid, mostRows } from "./Grid";
import { Outcome } from "./Outcome";
import { isSingle, partsOf, Shown } from "./Shown";

/** The plan of a model with sets: a table for each list of members, with a column for each decision and output. */
export function Members() {
  const model = description.shown.value;
  return (
    <section aria-label="Plan">
      <h3>Plan</h3>
      <Outcome job={solution} waiting="Solving…">
        {(best) => model && best.status === "optimal" && tablesOf(model, best)}
      </Outcome>
    </section>
  );
}

function tablesOf(model: Description, best: Solution) {
  const values = { ...best.decisions, ...best.outputs };
  const whole = new Set(model.decisions.filter(({ integer }) => integer).map(({ name }) => name));
  const families = new Map<string, string[]>();
  for (const { name } of [...model.decisions, ...model.outputs].filter((own) => !isSingle(own))) {
    const [family, members = ""] = partsOf(name);
    families.get(family)?.push(members) ?? families.set(family, [members]);
  }

  const tables = new Map<string, { members: string[]; names: string[] }>();
  for (const [family, members] of families) {
    const key = members.join("\n");
    tables.set(key, { members, names: [...(tables.get(key)?.names ?? []), family] });
  }

  const cell = (name: string) => <Shown value={values[name]} isWhole={whole.has(name)} />;
  return Array.from(tables.values(), ({ members, names }) => (
    <Grid
      key={names[0]}
      headers={["Member", ...names]}
      rows={members.slice(0, mostRows).map((member) => [member, ...names.map((name) => cell(`${name}[${member}]`))])}
      total={members.length}
    />
  ));
}
