import type { Folder } from "../project/files";
import { type Calls, callsOn, type Exports } from "./calls";
import type { Reply, Request } from "./messages";
import type { Pack } from "./pack";

const reply = (message: Reply) => postMessage(message);

let exports: Exports;
let calls: Calls;
let isRefused = false;

// With `onmessage` set, .NET would take this worker for one of its own threads.
addEventListener("message", async ({ data: request }: MessageEvent<Request>) => {
  try {
    if ("pack" in request) {
      exports = await start(request.pack);
      calls = callsOn(exports);
      reply({ kind: "ready" });
    } else {
      isRefused = false;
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
  const detail = `${message}\n${stack}`;
  if (isRefused) return { kind: "error", message, isFatal: false };
  const explained = /stack ?overflow|call stack size|too much recursion|out of bounds/i.test(detail)
    ? "The formulas are nested too deeply for a browser's stack. Use the epq tool for this model."
    : /memory/i.test(detail)
      ? "This needs more memory than a browser allows. Use the epq tool for it."
      : `The toolchain failed, through no fault of your files: ${message}`;
  return { kind: "error", message: explained, isFatal: true };
}
