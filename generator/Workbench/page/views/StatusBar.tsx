import { useSignal } from "@preact/signals";
import { useEffect } from "preact/hooks";
import { type Activity, activities, stopAll } from "../toolchain/activity";
import { loaded } from "../toolchain/pack";

export function StatusBar() {
  const now = useSignal(0);
  const isBusy = activities.value.length > 0;
  useEffect(() => {
    if (!isBusy) return;
    const timer = setInterval(() => {
      now.value = performance.now();
    }, 500);
    return () => clearInterval(timer);
  }, [isBusy]);

  const running = [...new Map(activities.value.map((activity) => [activity.label, activity])).values()];
  const counted = loaded.value < 1 ? { done: loaded.value, count: 1 } : running.find((own) => own.progress.value)?.progress.value;
  const text = loaded.value < 1 ? "Loading the toolchain" : running.map((activity) => describe(activity, now.value)).join(" · ");
  return (
    <footer class="status" aria-busy={isBusy}>
      {isBusy && (counted ? <progress aria-label="Progress" value={counted.done} max={counted.count} /> : <span class="spinner" />)}
      <span class="doing">{isBusy ? text : "Ready"}</span>
      <button type="button" disabled={!isBusy} onClick={stopAll}>
        Stop
      </button>
      <span class="promise">Runs in this page. Nothing is uploaded.</span>
    </footer>
  );
}

function describe({ label, progress, since }: Activity, now: number) {
  const seconds = Math.floor((now - since) / 1000);
  return label + (progress.value ? `, ${progress.value.done} of ${progress.value.count}` : "") + (seconds >= 2 ? ` (${seconds} s)` : "");
}
