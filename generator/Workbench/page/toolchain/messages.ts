import type { Folder } from "../project/files";
import type { Calls } from "./calls";
import type { Pack } from "./pack";
import type { Annotation } from "./results";

/** From the page to a worker. The folder comes only when it differs from that of the call before. */
export type Request = { pack: Pack } | { name: keyof Calls; argument: unknown; folder?: Folder };

/** From a worker to the page. After a fatal error the worker is of no more use. */
export type Reply =
  | { kind: "ready" }
  | { kind: "note"; text: string }
  | { kind: "annotation"; annotation: Annotation }
  | { kind: "progress"; done: number; count: number }
  | { kind: "result"; value: unknown }
  | { kind: "error"; message: string; isFatal: boolean };
