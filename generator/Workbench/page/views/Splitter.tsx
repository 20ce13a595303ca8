import type { Signal } from "@preact/signals";

const [least, most, step] = [20, 70, 2];

/** Moves the border between the text and the results. `share` is the text's part of the width, in percent. */
export function Splitter({ share }: { share: Signal<number> }) {
  function moveTo(percent: number) {
    share.value = Math.min(most, Math.max(least, percent));
  }
  return (
    <hr
      class="splitter"
      tabIndex={0}
      aria-label="Width of the editor"
      aria-orientation="vertical"
      aria-valuemin={least}
      aria-valuemax={most}
      aria-valuenow={Math.round(share.value)}
      onKeyDown={({ key }) => moveTo(share.value + ({ ArrowLeft: -step, ArrowRight: step }[key] ?? 0))}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && moveTo((100 * event.clientX) / innerWidth)}
    />
  );
}
