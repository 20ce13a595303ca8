import { check, claimsFile, type Document, isVerdict, verdicts } from "../checks";
import { applyFix, goTo, isLatest, lineAt } from "../editor/changes";
import { toneOf } from "../editor/marks";
import { stated } from "../jobs";
import { itemsIn } from "../project/files";
import type { Annotation } from "../toolchain/results";
import { Failure } from "./Outcome";
import { count } from "./Shown";

const fails = ({ level }: Annotation) => level !== "Information";

export function VerdictsTitle() {
  const failures = verdicts.value?.annotations.filter(fails).length ?? 0;
  return <>Verdicts{failures > 0 && <span class="count">{failures}</span>}</>;
}

export function Verdicts() {
  if (claimsFile.value === undefined) return <NoClaims />;
  const { document, annotations = [], isCurrent } = verdicts.value ?? {};
  const isChecking = !check.outcome.value;
  // What fails comes first, and the rest is in the order of the text.
  const ordered = annotations.toSorted((a, b) => Number(fails(b)) - Number(fails(a)) || a.from - b.from);
  return (
    <div class="outcome" aria-busy={isChecking}>
      <Failure job={check} />
      {document ? (
        <div class={isCurrent ? undefined : "outdated"}>
          <p class="tally">
            <b>{document.name}</b>: {tallyOf(annotations)}
            {isChecking ? ", so far…" : "."}
          </p>
          {ordered.map((own, place) => (
            <Verdict key={`${place} ${own.label} ${own.code}`} document={document} verdict={own} />
          ))}
        </div>
      ) : (
        <p class="empty">{isChecking ? `Checking ${claimsFile.value}…` : `${claimsFile.value} has no verdicts yet.`}</p>
      )}
      {check.current && <Unchecked done={annotations.length} />}
    </div>
  );
}

function tallyOf(annotations: Annotation[]) {
  const counts = new Map<string, number>();
  for (const own of annotations) {
    const outcome = isVerdict(own) ? own.code : "in error";
    counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  }
  const plurals: Record<string, string> = { agrees: "agree", erratum: "errata" };
  return Array.from(counts, ([outcome, number]) => `${number} ${(number > 1 && plurals[outcome]) || outcome}`).join(", ");
}

function Verdict({ document, verdict }: { document: Document; verdict: Annotation }) {
  return (
    <details class={`verdict ${toneOf(verdict)}`} open={fails(verdict)}>
      <summary>
        <span class={`badge ${toneOf(verdict)}`}>{isVerdict(verdict) ? verdict.code : "error"}</span>
        <b>{verdict.label}</b>
        <span class="gist">{verdict.message}</span>
      </summary>
      <dl>
        {verdict.evidence.map(([name, text], place) => (
          <div key={place}>
            <dt>{name}</dt>
            <dd class={formulas.has(name) ? "formula-text" : undefined}>{text}</dd>
          </div>
        ))}
      </dl>
      <div class="toolbar">
        {verdict.fixes.map((fix) => (
          <button
            key={fix.title}
            type="button"
            class="primary"
            title={fix.title}
            disabled={!isLatest(document)}
            onClick={() => applyFix(document, fix)}
          >
            {verdict.fixes.length === 1 && isVerdict(verdict) ? "Apply the repair" : fix.title}
          </button>
        ))}
        <button type="button" class="link" onClick={() => goTo(document, verdict.from)}>
          Go to line {lineAt(document, verdict.from)}
        </button>
      </div>
    </details>
  );
}

const formulas = new Set(["claim", "reads", "left", "right", "difference", "repaired", "correction"]);

/** An item that depends on a statement with an error gets no verdict, which must not pass for a clean result. */
function Unchecked({ done }: { done: number }) {
  const missing = (check.input.value ? itemsIn(check.input.value.text) : 0) - done;
  return missing > 0 ? (
    <p class="message">
      {count(missing, "item")} could not be checked. Mend the errors of {claimsFile.value} first.
    </p>
  ) : null;
}

function NoClaims() {
  return (
    <div class="empty">
      <p>There is nothing to check yet. Drop a paper's .tex file here, or write its equations after the model:</p>
      <pre>{`check ${stated.value.study.model ?? "Lot"}\nclaim "(1)": E[T] = (1 - worst/2)*Q/D`}</pre>
    </div>
  );
}
