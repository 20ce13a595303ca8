import { shipped } from "site:content";
import { isModel, nameOf, pathsIn, resolve, stemOf } from "./files";
import first from "./Lot.epq";
import { newProject, type Project } from "./project";

const contents = new Map([["start/Lot.epq", first], ...Object.entries(shipped)]);

// Every other folder of models/ is a paper.
const groups = new Map([
  ["start", "To start from"],
  ["variants", "Variants"],
  ["sets", "Many items"],
]);
const papers = "Papers";

export interface Example {
  readonly name: string;
  readonly group: string;
  readonly description: string;
  readonly path: string;
}

export const groupNames = [...groups.values()].toSpliced(1, 0, papers);

/** A model's file has the model's name, and a file of checks is named in lower case. */
export const examples: Example[] = [...contents]
  .filter(([path]) => isModel(path) && /^[A-Z]/.test(nameOf(path)))
  .map(([path, text]) => ({
    name: stemOf(nameOf(path)),
    group: groups.get(path.split("/")[0] ?? "") ?? papers,
    description: /^(?:private )?model .*?"(.*)"/m.exec(text)?.[1] ?? "",
    path,
  }));

/** The example's file, its paper's audit, and all that they refer to. With no name, it is the first example. */
export function openExample(name?: string): Project {
  const example = examples.find((own) => own.name === name) ?? (examples[0] as Example);
  const paths = new Set([example.path, resolve(example.path, "audit.epq")]);
  const files = new Map<string, string>();
  for (const path of paths) {
    const text = contents.get(path);
    if (text === undefined) continue;
    files.set(nameOf(path), text);
    for (const other of pathsIn(files, nameOf(path))) paths.add(resolve(path, other));
  }
  return { ...newProject(files, nameOf(example.path)), id: "example", example: example.name };
}
