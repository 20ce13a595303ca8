// The page's script is kept compressed, as the toolchain is, because a plain server does not compress.
import { scriptUrl } from "site:content";

const { body } = await fetch(scriptUrl);
const script = await new Response(body?.pipeThrough(new DecompressionStream("gzip")), {
  headers: { "Content-Type": "text/javascript" },
}).blob();
await import(URL.createObjectURL(script));
