import { computed, signal } from "@preact/signals";
import { type Folder, layOut, modelsIn, textOf } from "./project/files";
import { settled, type Tab, tab, visit } from "./state";
import { type Activity, begin } from "./toolchain/activity";
import type { Study } from "./toolchain/calls";
import { type Input, Job } from "./toolchain/Job";
import { Runner } from "./toolchain/Runner";

// Each kind of work has its own worker, so that a slow chart or a long table holds up no slider.
const solver = new Runner();
const documents = new Runner();
export const errands = new Runner();

export interface Subject extends Input {
  readonly folder: Folder;
  readonly study: Study;
}

// Each part is a signal of its own, so that a change to another part of the project starts no work.
export const files = computed(() => settled.value.files);
export const folder = computed(() => layOut(files.value));
export const main = computed(() => settled.value.main);
const chosen = computed(() => settled.value.model);
const settings = computed(() => settled.value.settings);
const table = computed(() => settled.value.table);
const topic = computed(() => `${visit.value}/${main.value}/${chosen.value}`);

export const modelNames = computed(() => modelsIn(textOf(files.value, main.value)));

/** The chosen model with its defaults. */
export const stated = computed((): Subject => {
  const model = modelNames.value.find((name) => name === chosen.value) ?? modelNames.value[0];
  return { topic: topic.value, folder: folder.value, study: { path: main.value, model, table: table.value, values: [] } };
});

export const description = new Job(
  stated,
  topic,
  () => true,
  ({ folder, study }) => begin("Compiling the model", solver, folder, "describe", study),
);

/** The values of the controls that have been moved. */
export const values = computed(() => {
  const moved = (description.shown.value?.parameters ?? []).flatMap((parameter) => {
    const setting = settings.value.get(parameter.name);
    return setting && setting.default === parameter.default ? [[parameter.name, setting.value] as const] : [];
  });
  return new Map(moved);
});

const compiled = computed(() => description.current && stated.value);

/** The chosen model with the values of the controls, once it is known to compile. */
export const adjusted = computed((): Subject | undefined => {
  const subject = compiled.value;
  return subject && { ...subject, study: { ...subject.study, values: Array.from(values.value, ([name, value]) => `${name}=${value}`) } };
});

export const solution = new Job(
  adjusted,
  topic,
  () => true,
  ({ folder, study }) => begin("Solving", solver, folder, "solve", study),
);

/** Whether the first optimum, or the reason that there is none, has been shown. Until then no other worker competes for the processor. */
export const hasStarted = signal(false);

/** The subject for which the user asked for a certificate. */
export const toCertify = signal<Subject | undefined>(undefined);

export const certificate = new Job(
  adjusted,
  topic,
  () => toCertify.value === adjusted.value,
  ({ folder, study }) => begin("Certifying the optimum", errands, folder, "certify", study),
);

const solved = computed(() => solution.current && adjusted.value);

function shownIn<T>(shown: Tab, input: typeof solved, start: (subject: Subject) => Activity<T>) {
  return new Job(input, topic, () => tab.value === shown, start);
}

const report =
  (label: string, sections: string) =>
  ({ folder, study }: Subject) =>
    begin(label, documents, folder, "report", { study, sections });

// A model with sets has tables of members in place of charts, which the page makes from the solution.
const charted = computed(() => (description.current?.sets ? undefined : solved.value));

export const plots = shownIn("parameters", charted, report("Drawing the plots", "Optimum"));
export const sensitivity = shownIn("sensitivity", charted, report("Finding the sensitivities", "Sensitivity"));
export const derivation = shownIn("derivation", compiled, report("Deriving", "Model, Derivation"));
export const code = shownIn("code", compiled, ({ folder, study }) => begin("Generating C#", documents, folder, "generate", study));

const tabled = computed(() => (table.value && table.value.set === undefined ? adjusted.value : undefined));

export const rows = shownIn("table", tabled, ({ folder, study }) =>
  begin("Solving the rows", documents, folder, "results", { study, format: "Csv" }),
);
