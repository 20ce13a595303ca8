import type { Folder } from "../project/files";
import type { Calls } from "./calls";
import type { Reply, Request } from "./messages";
import { loadPack } from "./pack";
import type { Annotation } from "./results";

export type Argument<Name extends keyof Calls> = Parameters<Calls[Name]>[0];
export type Result<Name extends keyof Calls> = ReturnType<Calls[Name]>;

export interface Listener {
  onNote?(text: string): void;
  onAnnotation?(annotation: Annotation): void;
  onProgress?(done: number, count: number): void;
}

export interface Call<T> {
  /** It is rejected with `Cancelled` if the call is dropped or its worker is ended. */
  readonly result: Promise<T>;
  /** Says that the result is no longer needed. A call that is running has a while to finish, since a new worker is slow at first. */
  abandon(): void;
  stop(): void;
}

export class Cancelled extends Error {}

interface Entry {
  readonly request: { name: keyof Calls; argument: unknown; folder: Folder };
  readonly listener: Listener;
  resolve(value: unknown): void;
  reject(error: Error): void;
}

/** A worker with the toolchain in it, which makes one call at a time. .NET cannot be interrupted there, so to stop is to end the worker. */
export class Runner {
  private worker?: Worker;
  private state: "off" | "starting" | "ready" = "off";
  private mounted?: Folder;
  private waiting: Entry[] = [];
  private running?: { entry: Entry; since: number; timer?: number };
  /** The longest that a call on the present files has taken, in milliseconds. A new worker would have to do that again. */
  private longest = 0;

  /** @param patience The least time that an abandoned call is given, in milliseconds. */
  constructor(private readonly patience = 1500) {}

  call<Name extends keyof Calls>(folder: Folder, name: Name, argument: Argument<Name>, listener: Listener = {}): Call<Result<Name>> {
    let entry: Entry;
    const result = new Promise<Result<Name>>((resolve, reject) => {
      entry = { request: { name, argument, folder }, listener, resolve, reject };
      this.waiting.push(entry);
    });
    this.advance();
    return {
      result,
      abandon: () => this.cancel(entry, this.patience + 2 * this.longest),
      stop: () => this.cancel(entry, 0),
    };
  }

  private cancel(entry: Entry, delay: number) {
    if (this.running?.entry !== entry) {
      this.waiting = this.waiting.filter((other) => other !== entry);
      entry.reject(new Cancelled());
    } else if (delay === 0) {
      this.end(new Cancelled());
    } else {
      this.running.timer ??= setTimeout(() => this.end(new Cancelled()), this.running.since + delay - performance.now());
    }
  }

  private advance() {
    if (this.running || this.waiting.length === 0) return;
    if (this.state === "off") this.start();
    if (this.state !== "ready") return;

    const entry = this.waiting.shift() as Entry;
    const isMounted = entry.request.folder === this.mounted;
    if (!isMounted) this.longest = 0;
    this.mounted = entry.request.folder;
    this.running = { entry, since: performance.now() };
    this.worker?.postMessage({ ...entry.request, folder: isMounted ? undefined : this.mounted } satisfies Request);
  }

  private async start() {
    this.state = "starting";
    try {
      const pack = await loadPack();
      // A worker from a blob inherits the page's Content-Security-Policy, and one from a file would not.
      const worker = new Worker(URL.createObjectURL(pack.get("worker.js") as Blob), { type: "module" });
      worker.onmessage = ({ data }) => worker === this.worker && this.receive(data);
      worker.onerror = ({ message }) => worker === this.worker && this.end(new Error(`The toolchain stopped: ${message}`));
      worker.postMessage({ pack } satisfies Request);
      this.worker = worker;
    } catch (error) {
      this.end(error as Error);
    }
  }

  private receive(reply: Reply) {
    const entry = this.running?.entry;
    switch (reply.kind) {
      case "ready":
        this.state = "ready";
        return this.advance();
      case "note":
        return entry?.listener.onNote?.(reply.text);
      case "annotation":
        return entry?.listener.onAnnotation?.(reply.annotation);
      case "progress":
        return entry?.listener.onProgress?.(reply.done, reply.count);
      case "result":
        entry?.resolve(reply.value);
        return this.finish();
      case "error":
        if (reply.isFatal) return this.end(new Error(reply.message));
        entry?.reject(new Error(reply.message));
        return this.finish();
    }
  }

  private finish() {
    if (this.running) this.longest = Math.max(this.longest, performance.now() - this.running.since);
    clearTimeout(this.running?.timer);
    this.running = undefined;
    this.advance();
  }

  /** Ends the worker and fails its call. If it could not even start, the waiting calls fail too. */
  private end(error: Error) {
    for (const entry of this.state === "starting" ? this.waiting.splice(0) : [this.running?.entry]) entry?.reject(error);
    this.worker?.terminate();
    [this.worker, this.mounted, this.state] = [undefined, undefined, "off"];
    this.finish();
  }
}
