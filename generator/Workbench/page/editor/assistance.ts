import { autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { hoverTooltip, type Tooltip } from "@codemirror/view";
import { assistant } from "../checks";
import { folder, hasStarted } from "../jobs";
import { layOut } from "../project/files";
import { project, settled } from "../state";
import type { ModelSymbol } from "../toolchain/results";

const word = /[\p{L}_][\p{L}\p{N}_]*/u;

/** Completion and tooltips for a model file, from the toolchain. */
export const assistance = (path: string): Extension => [
  autocompletion({ override: [(context) => complete(path, context)], icons: false }),
  hoverTooltip((_, offset) => describe(path, offset), { hideOnChange: true }),
];

/** The files as they are at this moment, which may be newer than those being solved. */
const latest = () => (project.peek().files === settled.peek().files ? folder.peek() : layOut(project.peek().files));

async function complete(path: string, context: CompletionContext): Promise<CompletionResult | null> {
  // Most names have a letter or two, and a list that opened for those would take the Enter that ends their line.
  if (!context.explicit && (context.matchBefore(word)?.text.length ?? 0) < 3) return null;
  const call = assistant.call(latest(), "complete", { path, offset: context.pos });
  context.addEventListener("abort", call.abandon);
  const symbols = await call.result.catch(() => []);
  if (!symbols[0]) return null;
  return {
    from: symbols[0].from,
    validFor: new RegExp(`^(${word.source})?$`, "u"),
    options: symbols.map(({ name, kind, description, statement }) => ({
      label: name,
      detail: description ?? statement ?? undefined,
      boost: kind === "Keyword" || kind === "Function" ? 0 : 1,
    })),
  };
}

async function describe(path: string, offset: number): Promise<Tooltip | null> {
  if (!hasStarted.peek()) return null;
  const call = assistant.call(latest(), "symbolAt", { path, offset });
  // A derived formula may take long, and must not hold up the errors.
  setTimeout(call.abandon, 2000);
  const symbol = await call.result.catch(() => undefined);
  if (!symbol?.statement && !symbol?.description) return null;
  return { pos: symbol.from, end: symbol.to, above: true, create: () => ({ dom: tooltipOf(symbol) }) };
}

function tooltipOf({ name, statement, description, derived }: ModelSymbol): HTMLElement {
  const dom = Object.assign(document.createElement("div"), { className: "symbol" });
  const parts = [
    ["code", statement ?? name],
    ["p", description],
    ["code", derived && `= ${derived}`],
  ] as const;
  for (const [tag, textContent] of parts) if (textContent) dom.append(Object.assign(document.createElement(tag), { textContent }));
  return dom;
}
