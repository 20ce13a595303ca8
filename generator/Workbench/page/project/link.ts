import { fromBase64, fromJson, newId, type Project, toBase64, toJson } from "./project";

const start = "#project=";

// A short link can unpack to gigabytes.
const mostBytes = 32_000_000;

export const isLink = (fragment: string) => fragment.startsWith(start);

/** A browser sends no server the part of an address after `#`. */
export async function toLink(project: Project): Promise<string> {
  const json = toJson({ ...project, id: undefined, example: undefined });
  const packed = await new Response(new Blob([json]).stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const text = toBase64(new Uint8Array(packed)).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return new URL(start + text, location.href).href;
}

export async function fromLink(fragment: string): Promise<Project> {
  const packed = fromBase64(fragment.slice(start.length).replaceAll("-", "+").replaceAll("_", "/"));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      if (size > mostBytes) throw new Error("It is too large.");
      next.enqueue(chunk);
    },
  });
  const json = await new Response(new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit)).text();
  return { ...fromJson(json), id: newId(), example: undefined };
}
