import { type Signal, signal } from "@preact/signals";
import type { Folder } from "../project/files";
import type { Calls } from "./calls";
import type { Argument, Call, Listener, Result, Runner } from "./Runner";

/** A call that the status bar shows, and that its Stop button ends. */
export interface Activity<T = unknown> extends Call<T> {
  readonly label: string;
  readonly since: number;
  readonly progress: Signal<{ done: number; count: number } | undefined>;
  readonly notes: string[];
}

export const activities = signal<readonly Activity[]>([]);

export function begin<Name extends keyof Calls>(
  label: string,
  runner: Runner,
  folder: Folder,
  name: Name,
  argument: Argument<Name>,
  onAnnotation?: Listener["onAnnotation"],
): Activity<Result<Name>> {
  const progress: Activity["progress"] = signal(undefined);
  const notes: string[] = [];
  const call = runner.call(folder, name, argument, {
    onAnnotation,
    onNote: (text) => notes.push(text),
    onProgress: (done, count) => {
      progress.value = { done, count };
    },
  });
  const activity = { ...call, label, since: performance.now(), progress, notes };
  const end = () => {
    activities.value = activities.peek().filter((other) => other !== activity);
  };
  activities.value = [...activities.peek(), activity];
  call.result.then(end, end);
  return activity;
}

/** The newest go first, so that ending a call does not start one that waits behind it. */
export function stopAll() {
  for (const activity of activities.peek().toReversed()) activity.stop();
}
