import type { Folder } from "../project/files";
import { type Calls, callsOn, type Exports } from "./calls";
import type { Reply, Request } from "./messages";
import type { Pack } from "./pack";

const reply = (message: Reply) => postMessage(message);

let exports: Exports;
let calls: Calls;
let isRefused = false;
// When the runtime gives up, it throws only its exit code, and has printed the cause.
let printed = "";

// With `onmessage` set, .NET would take this worker for one of its own threads.
addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    if ("pack" in request) {
      exports = await start(request.pack);
      calls = callsOn(exports);
      reply({ kind: "ready" });
    } else {
      [isRefused, printed] = [false, ""];
      if (request.folder) mount(request.folder);
      reply({ kind: "result", value: calls[request.name](request.argument as never) });
    }
  } catch (error) {
    reply(failure(error));
  }
});

async function start(pack: Pack): Promise<Exports> {
  const part = (name: string) => pack.get(name) as Blob;
  const { dotnet } = await import(URL.createObjectURL(part("dotnet.js")));
  const runtime = await dotnet
    .withResourceLoader((type: string, name: string) =>
      type === "dotnetjs" ? URL.createObjectURL(part(name)) : Promise.resolve(new Response(part(name))),
    )
    .withModuleConfig({
      printErr(line: string) {
        printed += `${line}\n`;
      },
    })
    .create();

  let told = 0;
  runtime.setModuleImports("page", {
    refuse() {
      isRefused = true;
    },
    note: (text: string) => reply({ kind: "note", text }),
    annotate: (json: string) => reply({ kind: "annotation", annotation: JSON.parse(json) }),
    progress(done: number, count: number) {
      if (performance.now() - told < 100) return;
      told = performance.now();
      reply({ kind: "progress", done, count });
    },
  });
  return (await runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName)).ImperfectEpq.Workbench;
}

function mount(folder: Folder) {
  exports.Folder.Clear();
  for (const [path, content] of folder)
    exports.Folder.Write(path, typeof content === "string" ? new TextEncoder().encode(content) : content);
}

/** After anything but a refusal, the runtime may be in any state. */
function failure(error: unknown): Reply {
  const { message = String(error), stack = "" } = error as Partial<Error>;
  if (isRefused) return { kind: "error", message, isFatal: false };
  return { kind: "error", message: explain(message, `${message}\n${stack}\n${printed}`), isFatal: true };
}

function explain(message: string, detail: string) {
  if (/stack ?overflow|call stack size|too much recursion|memory access out of bounds/i.test(detail))
    return "The formulas are nested too deeply for a browser's stack. Use the epq tool for this model.";
  if (/out ?of ?memory|insufficient memory|could not allocate/i.test(detail))
    return "This needs more memory than a browser allows. Use the epq tool for it.";
  console.error(detail);
  return `The toolchain failed, through no fault of your files: ${message}`;
}
