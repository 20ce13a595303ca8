import { signal } from "@preact/signals";

export interface Notice {
  readonly text: string;
  readonly isProblem: boolean;
  /** A link to copy by hand, where the clipboard is closed to the page. */
  readonly link?: string;
}

const mostShown = 3;

export const notices = signal<readonly Notice[]>([]);

export function dismiss(notice: Notice) {
  notices.value = notices.value.filter((other) => other !== notice);
}

function show(notice: Notice) {
  notices.value = [...notices.peek().filter(({ text }) => text !== notice.text), notice].slice(-mostShown);
}

/** Good news goes away once there has been time to read it. */
export function tell(text: string, link?: string) {
  const notice = { text, isProblem: false, link };
  show(notice);
  if (link === undefined) setTimeout(() => dismiss(notice), 3000 + 60 * text.length);
}

export const warn = (text: string) => show({ text, isProblem: true });
