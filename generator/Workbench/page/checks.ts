import { computed, signal } from "@preact/signals";
import { files, folder, hasStarted, main } from "./jobs";
import { checkedIn, type Folder, isModel, itemsIn, textOf } from "./project/files";
import { settled, tab, visit } from "./state";
import { begin } from "./toolchain/activity";
import { type Input, Job } from "./toolchain/Job";
import { Runner } from "./toolchain/Runner";
import type { Annotation } from "./toolchain/results";

/** Does only what is quick, so that errors and completions keep up with typing. */
export const assistant = new Runner(4000);
const checker = new Runner();

/** One version of a model file. */
export interface Document extends Input {
  readonly folder: Folder;
  readonly name: string;
  readonly text: string;
}

const topicOf = (name?: string) => `${visit.value}/${name}`;

const documentOf = (name?: string): Document | undefined =>
  name !== undefined && isModel(name) ? { topic: topicOf(name), folder: folder.value, name, text: textOf(files.value, name) } : undefined;

const open = computed(() => settled.value.open);
const openTopic = computed(() => topicOf(open.value));
export const edited = computed(() => documentOf(open.value));

const firstErrors = new Job(
  edited,
  openTopic,
  () => hasStarted.value,
  ({ folder, name }) => begin("Reading the text", assistant, folder, "firstErrors", name),
);

const allErrors = new Job(
  edited,
  openTopic,
  () => hasStarted.value,
  ({ folder, name }) => begin("Reading the text", checker, folder, "errors", name),
);

/** The file whose claims the verdicts are about: the model's own, or else one beside it, such as a paper's audit. */
export const claimsFile = computed(() =>
  [main.value, ...files.value.keys()].find((name) => isModel(name) && checkedIn(textOf(files.value, name)).length > 0),
);
const checked = computed(() => documentOf(claimsFile.value));

/** The verdicts that have been reached so far on some version of that file. */
const reached = signal<{ document: Document; annotations: Annotation[] } | undefined>(undefined);

export const check = new Job(
  checked,
  computed(() => topicOf(claimsFile.value)),
  // A paper's audit is long, so it starts only when it is looked at. It queues behind the errors, which share its worker.
  (isRunning) => isRunning || ((tab.value === "verdicts" || claimsFile.value === open.value) && allErrors.hasBegun),
  (document) => {
    const count = itemsIn(document.text);
    const annotations: Annotation[] = [];
    const activity = begin("Checking", checker, document.folder, "check", document.name, (annotation) => {
      annotations.push(annotation);
      if (document === checked.value) reached.value = { document, annotations: [...annotations] };
      if (count > 0) activity.progress.value = { done: Math.min(count, annotations.filter(isVerdict).length), count };
    });
    return activity;
  },
);

export const isVerdict = (annotation: Annotation) => annotation.label !== null;

/** The latest verdicts. Those of an earlier version stay, as outdated, until the first new one comes. */
export const verdicts = computed(() => {
  const { document, annotations = [] } = reached.value ?? {};
  const isCurrent = document === checked.value;
  if (!document || document.topic !== checked.value?.topic || (!isCurrent && check.outcome.value)) return undefined;
  return { document, annotations, isCurrent };
});

/** The errors and verdicts of the text in the editor, once it has been read. */
export const annotated = computed(() => {
  const [document, errors] = [edited.value, allErrors.current ?? firstErrors.current];
  if (!document || !errors) return undefined;
  const own = verdicts.value?.isCurrent && verdicts.value.document.name === document.name ? verdicts.value.annotations : [];
  return { document, annotations: [...errors, ...own] };
});
