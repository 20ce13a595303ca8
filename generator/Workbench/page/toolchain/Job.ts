import { computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import type { Activity } from "./activity";
import { Cancelled } from "./Runner";

export interface Input {
  /** What the input is about. An old result stays in view, as outdated, only while this is the same. */
  readonly topic: string;
}

interface Outcome<I, T> {
  readonly input: I;
  readonly value?: T;
  readonly error?: string;
  readonly isStopped?: boolean;
  readonly notes: readonly string[];
}

/** Keeps a result up to date with its input, for as long as it is wanted. */
export class Job<I extends Input, T> {
  private readonly latest = signal<Outcome<I, T> | undefined>(undefined);
  private readonly latestGood = signal<Outcome<I, T> | undefined>(undefined);
  private readonly begun = signal<I | undefined>(undefined);
  private running?: { input: I; activity: Activity<T> };

  /** What came of the present input, once that is known. */
  readonly outcome = computed(() => (this.latest.value?.input === this.input.value ? this.latest.value : undefined));

  constructor(
    readonly input: ReadonlySignal<I | undefined>,
    topic: ReadonlySignal<string>,
    isWanted: (isRunning: boolean) => boolean,
    begin: (input: I) => Activity<T>,
  ) {
    this.shown = computed(() => (this.latestGood.value?.input.topic === topic.value ? this.latestGood.value.value : undefined));
    effect(() => {
      const due =
        isWanted(this.running !== undefined && this.running.input === input.value) && !this.outcome.value ? input.value : undefined;
      if (this.running?.input === due) return;
      untracked(() => {
        this.running?.activity.abandon();
        this.running = due && this.follow(due, begin(due));
        if (due) this.begun.value = due;
      });
    });
  }

  /** The latest value on the present topic, which may be outdated. */
  readonly shown: ReadonlySignal<T | undefined>;

  /** The value for the present input. */
  get current(): T | undefined {
    return this.outcome.value?.value;
  }

  /** Whether a call has been made for the present input, if there is one. */
  get hasBegun(): boolean {
    return !this.input.value || this.begun.value === this.input.value;
  }

  /** Forgets a failure or a stop, so that the job runs again. */
  retry() {
    if (this.latest.value?.value === undefined) this.latest.value = undefined;
  }

  private follow(input: I, activity: Activity<T>) {
    const running = { input, activity };
    const end = (result: Partial<Outcome<I, T>>) => {
      const outcome = { input, notes: activity.notes, ...result };
      // An abandoned call's value is still newer than the one in view, as when a slider keeps moving.
      if (outcome.value !== undefined) this.latestGood.value = outcome;
      if (this.running !== running) return;
      this.running = undefined;
      this.latest.value = outcome;
    };
    activity.result.then(
      (value) => end({ value }),
      (error: Error) => end(error instanceof Cancelled ? { isStopped: true } : { error: error.message }),
    );
    return running;
  }
}
