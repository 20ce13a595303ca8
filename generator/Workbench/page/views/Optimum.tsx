import { useLayoutEffect, useRef } from "preact/hooks";
import { adjusted, certificate, description, modelNames, solution, stated, toCertify } from "../jobs";
import { project, update } from "../state";
import type { Description, Quantity, Solution, Value } from "../toolchain/results";
import { Failure } from "./Outcome";
import { isSingle, Shown } from "./Shown";

export function Optimum() {
  const [model, best] = [description.shown.value, solution.shown.value];
  const isDone = solution.outcome.value ?? (description.current ? undefined : description.outcome.value);
  const hasFailed = isDone && !solution.current;

  // A refusal takes the room of the numbers, so that a slider does not jump away from under the pointer.
  const holder = useRef<HTMLDivElement>(null);
  const height = useRef(0);
  useLayoutEffect(() => {
    if (best?.status === "optimal" && !hasFailed) height.current = holder.current?.offsetHeight ?? 0;
  });

  return (
    <section class="optimum" aria-label="Optimum" aria-busy={!isDone}>
      <div class="heading">
        <Title />
        <p class="soft" title={model?.description ?? undefined}>
          {model?.description}
        </p>
        <output>
          {best && isDone && solution.current && <span class={`badge ${best.status === "optimal" ? "good" : "bad"}`}>{best.status}</span>}
        </output>
      </div>
      <div ref={holder} style={{ minHeight: hasFailed || best?.status !== "optimal" ? `${height.current}px` : undefined }}>
        <Failure job={description} />
        <Failure job={solution} />
        {model && best && !hasFailed && (
          <div class={solution.current ? undefined : "outdated"}>
            <Result model={model} best={best} />
          </div>
        )}
        {!best && !isDone && <p class="empty">Solving…</p>}
      </div>
    </section>
  );
}

function Title() {
  const name = stated.value.study.model;
  if (modelNames.value.length < 2) return <h2>{name ?? "No model"}</h2>;
  return (
    <select aria-label="Model" value={name} onChange={({ currentTarget }) => update({ ...project.value, model: currentTarget.value })}>
      {modelNames.value.map((own) => (
        <option key={own}>{own}</option>
      ))}
    </select>
  );
}

function Result({ model, best }: { model: Description; best: Solution }) {
  if (best.status !== "optimal") return <p class="message problem reason">There is no optimum: {best.reason}.</p>;
  const objective = { name: model.objective, description: model.sense.startsWith("max") ? "maximum" : "minimum" };
  const active = best.active.length > 6 ? [...best.active.slice(0, 5), `and ${best.active.length - 5} more`] : best.active;
  return (
    <>
      <dl class="cards">
        <Card of={objective} value={best.objective} digits={8} />
        {model.decisions.filter(isSingle).map((decision) => (
          <Card key={decision.name} of={decision} value={best.decisions[decision.name]} isWhole={decision.integer} />
        ))}
      </dl>
      <div class="findings">
        <dl class="outputs">
          {model.outputs.filter(isSingle).map(({ name, description }) => (
            <div key={name} title={description ?? undefined} data-name={name}>
              <dt>{name}</dt>
              <dd>
                <Shown value={best.outputs[name]} />
              </dd>
            </div>
          ))}
          {active.length > 0 && (
            <div class="active" title="The constraints that the optimum lies on">
              <dt>Active</dt>
              <dd>{active.join(", ")}</dd>
            </div>
          )}
        </dl>
        <CertifyButton />
      </div>
      {best.stoppedAtLimit && <p class="message">The search reached its limit, so this is only the best point that it found.</p>}
      <Certificate objective={model.objective} />
    </>
  );
}

function Card({ of, ...shown }: { of: Quantity; value: Value | undefined; digits?: number; isWhole?: boolean }) {
  return (
    <div class="card" data-name={of.name}>
      <dt title={of.description ?? undefined}>
        <code>{of.name}</code> {of.description}
      </dt>
      <dd>
        <Shown {...shown} />
      </dd>
    </div>
  );
}

function CertifyButton() {
  const isAsked = toCertify.value !== undefined && toCertify.value === adjusted.value;
  return (
    <button
      type="button"
      class="link"
      title="This is the best point found. A certificate proves that no other is better."
      aria-disabled={isAsked}
      onClick={() => {
        toCertify.value = adjusted.value;
      }}
    >
      {isAsked && !certificate.outcome.value ? "Proving…" : "Prove that it is global"}
    </button>
  );
}

function Certificate({ objective }: { objective: string }) {
  const found = certificate.current;
  if (!found?.certificate) return found ? <p class="message problem">{found.reason}.</p> : <Failure job={certificate} />;
  const { proved, box, reason, notes, improved } = found.certificate;
  const ranges = Object.entries(box).map(([name, [lower, upper]]) => `${name} in [${end(lower, "−∞")}, ${end(upper, "∞")}]`);
  const better = Object.entries(found.decisions).map(([name, value]) => `${name} = ${value}`);
  return (
    <p class={proved ? "message good" : "message"} role="status">
      {improved && `A better point was found: ${objective} = ${found.objective} at ${better.join(", ")}. `}
      {proved
        ? `Proved: no feasible point is better${ranges.length > 0 && ranges.length < 9 ? `, for ${ranges.join(", ")}` : ""}.`
        : `Not proved: ${reason}.`}
      {notes.map((note) => ` Note: ${note.replace(/\.?$/, ".")}`)}
    </p>
  );
}

const end = (value: number | null, open: string) => (value === null ? open : String(Number(value.toPrecision(7))));
