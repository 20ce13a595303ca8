import { useLayoutEffect, useRef } from "preact/hooks";
import { derivation, description, plots, sensitivity } from "../jobs";
import { Outcome } from "./Outcome";

export function Plots() {
  return (
    <section class="plots" aria-label="Plots">
      <Outcome job={plots} waiting="Drawing the plots…">
        {(page) => <Parts page={page} selector="figure" otherwise="There is nothing to plot." />}
      </Outcome>
    </section>
  );
}

export function Sensitivity() {
  if (description.shown.value?.sets) return <p class="empty">For a model with sets, run epq sensitivity, or move a parameter here.</p>;
  return (
    <Outcome job={sensitivity} waiting="Finding how the optimum moves with each parameter…">
      {(page) => <Parts page={page} selector="#sensitivity > :not(h2)" otherwise="This needs an optimum and some parameters." />}
    </Outcome>
  );
}

export function Derivation() {
  return (
    <Outcome job={derivation} waiting="Deriving…">
      {(page) => <Parts page={page} selector="#model > h3, #model > .stated, #derivation > :not(h2)" otherwise="" />}
    </Outcome>
  );
}

/** Some elements of a report. The toolchain has escaped the user's text in it, and the page's policy would run no script anyway. */
function Parts({ page, selector, otherwise }: { page: string; selector: string; otherwise: string }) {
  const holder = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const parts = new DOMParser().parseFromString(page, "text/html").querySelectorAll(selector);
    const none = Object.assign(document.createElement("p"), { className: "empty", textContent: otherwise });
    holder.current?.replaceChildren(...(parts.length > 0 ? parts : [none]));
  }, [page, selector, otherwise]);
  return <div ref={holder} class="report" />;
}
