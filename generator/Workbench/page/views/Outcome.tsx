import type { ComponentChildren } from "preact";
import { description, solution } from "../jobs";
import type { Input, Job } from "../toolchain/Job";

interface Props<I extends Input, T> {
  job: Job<I, T>;
  /** What to say until there is a first result. */
  waiting: string;
  children(value: T): ComponentChildren;
}

/** A job's latest result, faded while it is out of date, or why there is none. */
export function Outcome<I extends Input, T>({ job, waiting, children }: Props<I, T>) {
  const [outcome, shown] = [job.outcome.value, job.shown.value];
  const isBlocked = !job.input.value && (description.current ? solution.outcome.value : description.outcome.value);
  return (
    <div class="outcome" aria-busy={!outcome && !isBlocked}>
      <Failure job={job} />
      {shown !== undefined ? (
        <div class={job.current === undefined ? "outdated" : undefined}>{children(shown)}</div>
      ) : (
        !outcome && <p class="empty">{isBlocked ? "This needs a model that can be solved." : waiting}</p>
      )}
    </div>
  );
}

/** Says that a job was refused or stopped. */
export function Failure<I extends Input, T>({ job }: { job: Job<I, T> }) {
  const outcome = job.outcome.value;
  if (outcome?.isStopped) {
    return (
      <p class="message">
        Stopped.
        <button type="button" onClick={() => job.retry()}>
          Run again
        </button>
      </p>
    );
  }
  return outcome?.error === undefined ? null : (
    <p class="message problem" role="alert">
      {outcome.error}
    </p>
  );
}
