import type { TableUse } from "../project/project";
import type { Annotation, Description, ModelSymbol, Solution } from "./results";

/** The members of `OutputFormat`. */
export type Format = "Text" | "Json" | "Csv" | "Markdown" | "Latex" | "Xlsx";

/** The classes in Exports/. */
export interface Exports {
  Folder: {
    Clear(): void;
    Write(path: string, content: Uint8Array): void;
    List(): string[];
    Take(path: string): Uint8Array<ArrayBuffer>;
  };
  Documents: {
    FirstErrors(path: string): string;
    Errors(path: string): string;
    Check(path: string): void;
    Complete(path: string, offset: number): string;
    Describe(path: string, offset: number): string;
  };
  Models: {
    Choose(path: string, model: string | null, table: TableUse | null): void;
    Describe(): string;
    Solve(values: string[], certify: boolean): string;
    WriteResults(values: string[], format: Format, path: string): void;
    Report(values: string[], sections: string): string;
    Derive(format: Format): string;
    Generate(namespace: string): string;
    Import(manuscript: string, draft: string): void;
  };
}

/** A model, with values for its parameters written as `K=400`. */
export interface Study {
  readonly path: string;
  readonly model?: string;
  readonly table?: TableUse;
  readonly values: string[];
}

interface Place {
  readonly path: string;
  readonly offset: number;
}

export type Calls = ReturnType<typeof callsOn>;

/** What the page can ask of a worker. */
export function callsOn({ Documents, Folder, Models }: Exports) {
  function about({ path, model, table }: Study) {
    Models.Choose(path, model ?? null, table ?? null);
    return Models;
  }

  return {
    firstErrors: (path: string): Annotation[] => JSON.parse(Documents.FirstErrors(path)),
    errors: (path: string): Annotation[] => JSON.parse(Documents.Errors(path)),
    /** The verdicts go to the listener, one by one. */
    check(path: string) {
      Documents.Check(path);
      return true;
    },
    complete: ({ path, offset }: Place): ModelSymbol[] => JSON.parse(Documents.Complete(path, offset)),
    symbolAt: ({ path, offset }: Place): ModelSymbol | undefined => JSON.parse(Documents.Describe(path, offset))[0],

    describe: (study: Study): Description => JSON.parse(about(study).Describe()),
    solve: (study: Study): Solution => JSON.parse(about(study).Solve(study.values, false)),
    certify: (study: Study): Solution => JSON.parse(about(study).Solve(study.values, true)),
    /** `sections` lists members of `ReportSections`. */
    report: ({ study, sections }: { study: Study; sections: string }) => about(study).Report(study.values, sections),
    derive: ({ study, format }: { study: Study; format: Format }) => about(study).Derive(format),
    generate: (study: Study) => about(study).Generate("Models"),

    results({ study, format }: { study: Study; format: Format }) {
      about(study).WriteResults(study.values, format, "/results");
      return Folder.Take("/results");
    },

    /** The new files: the draft and its tables. */
    draft({ study, manuscript, name }: { study: Study; manuscript: string; name: string }) {
      const old = new Set(Folder.List());
      about(study).Import(manuscript, name);
      const made = Folder.List().filter((file) => !old.has(file));
      return new Map(made.sort().map((file) => [file, new TextDecoder().decode(Folder.Take(file))]));
    },
  };
}
