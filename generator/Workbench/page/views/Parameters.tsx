import { useSignal } from "@preact/signals";
import { useEffect, useId } from "preact/hooks";
import { description, values } from "../jobs";
import { project, update } from "../state";
import type { Parameter } from "../toolchain/results";
import { count, isSingle, partsOf } from "./Shown";

const membersAtOnce = 50;

export function Parameters() {
  const model = description.shown.value;
  if (!model) return <div />;
  const families = new Map<string, Parameter[]>();
  for (const parameter of model.parameters.filter((own) => !isSingle(own))) {
    const [family] = partsOf(parameter.name);
    families.get(family)?.push(parameter) ?? families.set(family, [parameter]);
  }
  return (
    <section class="parameters" aria-label="Parameters">
      <div class="heading">
        <h3>Parameters</h3>
        <button
          type="button"
          class="link"
          disabled={values.value.size === 0}
          onClick={() => update({ ...project.value, settings: new Map() })}
        >
          Reset
        </button>
      </div>
      {model.parameters.length === 0 && <p class="soft">This model has no parameters.</p>}
      {model.parameters.filter(isSingle).map(controlOf)}
      {Array.from(families, ([name, members]) => (
        <Family key={name} name={name} members={members} />
      ))}
    </section>
  );
}

const controlOf = (parameter: Parameter) => (
  <Control key={`${parameter.name}=${parameter.default}`} parameter={parameter} moved={values.value.get(parameter.name)} />
);

/** A set may have thousands of members, so their controls are made as they are asked for. */
function Family({ name, members }: { name: string; members: Parameter[] }) {
  const shown = useSignal(0);
  const showMore = () => {
    shown.value += membersAtOnce;
  };
  return (
    <details onToggle={() => shown.value === 0 && showMore()}>
      <summary>
        <code>{name}</code> <span class="soft">{members[0]?.description ?? count(members.length, "value")}</span>
      </summary>
      {members.slice(0, shown.value).map((member) => controlOf({ ...member, description: null }))}
      {shown.value < members.length && (
        <button type="button" class="link" onClick={showMore}>
          Show more of the {count(members.length, "value")}
        </button>
      )}
    </details>
  );
}

function Control({ parameter, moved }: { parameter: Parameter; moved?: number }) {
  const id = useId();
  const { name, description, integer } = parameter;
  const usual = parameter.default ?? 0;
  const value = moved ?? usual;
  // The slider keeps its range while it is dragged, and takes a new one around a value that is typed.
  const centre = useSignal(value);
  const typed = useSignal<string | undefined>(undefined);
  const around = rangeAround(centre.value, integer);
  const { min, max, step } = value >= around.min && value <= around.max ? around : rangeAround(value, integer);
  useEffect(() => {
    if (values.value.size === 0) centre.value = usual;
  }, [values.value.size]);

  function set(to: number) {
    const settings = new Map(project.value.settings).set(name, { value: to, default: usual });
    if (to === usual) settings.delete(name);
    update({ ...project.value, settings });
  }

  return (
    <div class={moved === undefined ? "control" : "control moved"}>
      <label for={id} title={description ?? undefined}>
        <code>{name}</code> <span class="soft">{description}</span>
      </label>
      <input
        id={id}
        type="number"
        step={integer ? 1 : "any"}
        title={`The default is ${usual}`}
        value={typed.value ?? Number(value.toPrecision(10))}
        onInput={({ currentTarget: input }) => {
          typed.value = input.value;
          if (!Number.isFinite(input.valueAsNumber)) return;
          centre.value = input.valueAsNumber;
          set(input.valueAsNumber);
        }}
        onBlur={() => {
          typed.value = undefined;
        }}
      />
      <input
        type="range"
        aria-label={name}
        {...{ min, max, step, value }}
        style={{ "--filled": `${(100 * (value - min)) / (max - min)}%` }}
        onInput={({ currentTarget }) => set(currentTarget.valueAsNumber)}
      />
    </div>
  );
}

/** From zero to about twice a value, in some hundred round steps. A value below one may be a share, so its range ends at one. */
function rangeAround(value: number, isWhole = false) {
  const size = Math.abs(value);
  const reach = isWhole ? Math.max(10, 2 * size) : size < 1 ? Math.min(1, 2 * size || 1) : 2 * size;
  const step = Math.max(isWhole ? 1 : 0, Number(`1e${Math.floor(Math.log10(reach / 30))}`));
  const end = Number((Math.ceil(reach / step) * step).toPrecision(6));
  return value < 0 ? { min: -end, max: 0, step } : { min: 0, max: end, step };
}
