import type { ComponentChildren, TargetedKeyboardEvent } from "preact";
import { useEffect, useRef } from "preact/hooks";

interface Props<Key> {
  label: string;
  /** The id of the element that shows the chosen tab. */
  panel: string;
  tabs: (readonly [Key, ComponentChildren])[];
  chosen: Key;
  choose(key: Key): void;
}

/** One stop for the Tab key, within which the arrow keys move. */
export function Tabs<Key extends string>({ label, panel, tabs, chosen, choose }: Props<Key>) {
  const list = useRef<HTMLDivElement>(null);
  const at = tabs.findIndex(([key]) => key === chosen);
  const buttonAt = (index: number) => list.current?.children[index] as HTMLElement | undefined;

  useEffect(() => {
    const button = buttonAt(at);
    if (button) list.current?.scrollTo({ left: button.offsetLeft + button.offsetWidth / 2 - list.current.clientWidth / 2 });
  }, [at]);

  function onKeyDown(event: TargetedKeyboardEvent<HTMLElement>) {
    const to = { ArrowLeft: at + tabs.length - 1, ArrowRight: at + 1, Home: 0, End: tabs.length - 1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    buttonAt(to % tabs.length)?.focus();
    buttonAt(to % tabs.length)?.click();
  }

  return (
    <div ref={list} class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(([key, title]) => (
        <button
          key={key}
          type="button"
          role="tab"
          aria-selected={key === chosen}
          aria-controls={panel}
          tabIndex={key === chosen ? 0 : -1}
          onClick={() => choose(key)}
        >
          {title}
        </button>
      ))}
    </div>
  );
}
