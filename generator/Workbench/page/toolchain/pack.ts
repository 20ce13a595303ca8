import { packIndex, packSize, packUrl } from "site:content";
import { signal } from "@preact/signals";

/** The .NET runtime, the toolchain's assemblies and the worker's script, by name. */
export type Pack = ReadonlyMap<string, Blob>;

/** The share of the pack that has arrived. */
export const loaded = signal(0);

let pack: Promise<Pack> | undefined;

/** It is fetched once and unpacked here, so the server need not compress, and a worker restarts without the network. */
export function loadPack(): Promise<Pack> {
  pack ??= fetchPack().catch(() => {
    pack = undefined;
    throw new Error("The toolchain could not be loaded. Check that the server is running, and reload the page.");
  });
  return pack;
}

async function fetchPack(): Promise<Pack> {
  const response = await fetch(packUrl);
  if (!response.ok || !response.body) throw new Error(response.statusText);
  let size = 0;
  const count = new TransformStream<Uint8Array<ArrayBuffer>, BufferSource>({
    transform(chunk, next) {
      size += chunk.length;
      loaded.value = Math.floor((20 * size) / packSize) / 20;
      next.enqueue(chunk);
    },
  });
  const whole = await new Response(response.body.pipeThrough(count).pipeThrough(new DecompressionStream("gzip"))).blob();
  const typeOf = (name: string) => (name.endsWith(".js") ? "text/javascript" : "application/wasm");
  return new Map(packIndex.map(([name, from, to]) => [name, whole.slice(from, to, typeOf(name))]));
}
