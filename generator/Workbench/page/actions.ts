import { batch } from "@preact/signals";
import { adjusted, errands, rows, type Subject, stated } from "./jobs";
import { tell, warn } from "./notices";
import { type Content, freeName, stemOf } from "./project/files";
import { fromLink, isLink, toLink } from "./project/link";
import { manuscriptIn, readFiles, withOpened } from "./project/opening";
import { withFiles, withOpen } from "./project/project";
import { openProject, project, settle, tab, update, visit } from "./state";
import { type Activity, begin } from "./toolchain/activity";
import type { Format } from "./toolchain/calls";
import { Cancelled } from "./toolchain/Runner";

// Mail and chat programs cut longer addresses.
const longLink = 30_000;

export async function openFiles(chosen: File[]) {
  const opened = await readFiles(chosen, warn);
  if (opened.size === 0) return;
  const before = project.value;
  const after = withOpened(before, opened);
  batch(() => {
    if (after.id === before.id) update(after);
    else openProject(after);
    if (after.table && opened.has(after.table.name)) tab.value = after.table.set === undefined ? "table" : "parameters";
  });
  const manuscript = manuscriptIn(opened, after.files);
  if (manuscript !== undefined) await draftChecks(manuscript);
}

/** Drafts a file of checks from a manuscript, read by the names of the present model, and opens it. */
export async function draftChecks(manuscript: string) {
  settle();
  const { folder, study } = stated.value;
  const [began, name] = [visit.value, freeName(project.value.files, `${stemOf(manuscript)}-checks`, ".epq")];
  const activity = begin("Reading the manuscript", errands, folder, "draft", { study, manuscript, name });
  const made = await resultOf(activity);
  if (!made || visit.value !== began) return;
  batch(() => {
    update(withOpen(withFiles(project.value, new Map([...project.value.files, ...made])), name));
    tab.value = "verdicts";
  });
  tell(`${manuscript} was read by the names of the model ${study.model}. ${activity.notes.join(" ")}`);
}

export async function openLink() {
  if (!isLink(location.hash)) return;
  const fragment = location.hash;
  // Otherwise a reload would bring back the link's text in place of what has been typed since.
  history.replaceState(null, "", location.pathname + location.search);
  await fromLink(fragment).then(openProject, () => warn("This link is damaged or cut short, so it could not be opened."));
}

export async function copyLink() {
  const link = await toLink(project.value);
  const advice = link.length > longLink ? " It is long, and some programs will cut it short." : "";
  try {
    await navigator.clipboard.writeText(link);
    tell(`The link is copied. It holds these files, so anyone who has it can read them.${advice}`);
  } catch {
    tell(`Copy this link. It holds these files, so anyone who has it can read them.${advice}`, link);
  }
}

export function download(name: string, content: Content) {
  const url = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href: url, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

export const downloadReport = () =>
  downloadMade("report.html", ({ folder, study }) => begin("Writing the report", errands, folder, "report", { study, sections: "All" }));

export const downloadDerivation = () =>
  downloadMade("derivation.tex", ({ folder, study }) => begin("Deriving", errands, folder, "derive", { study, format: "Latex" }));

/** The optimum, or with a table that of each row. */
export function downloadResults(format: Format) {
  return downloadMade(`results.${format.toLowerCase()}`, ({ folder, study }) =>
    format === "Csv" && rows.current ? rows.current : begin("Writing the results", errands, folder, "results", { study, format }),
  );
}

async function downloadMade(ending: string, make: (subject: Subject) => Activity<Content> | Uint8Array<ArrayBuffer>) {
  const subject = adjusted.value;
  if (!subject) return;
  const made = make(subject);
  const content = made instanceof Uint8Array ? made : await resultOf(made);
  if (content !== undefined) download(`${subject.study.model}-${ending}`, content);
}

async function resultOf<T>(activity: Activity<T>): Promise<T | undefined> {
  try {
    return await activity.result;
  } catch (error) {
    if (!(error instanceof Cancelled)) warn((error as Error).message);
    return undefined;
  }
}
