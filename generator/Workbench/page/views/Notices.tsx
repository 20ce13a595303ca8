import { dismiss, notices } from "../notices";

export function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div key={notice.text} class={notice.isProblem ? "notice problem" : "notice"}>
          <p>
            {notice.text}
            {notice.link && <input readOnly aria-label="Link" value={notice.link} onFocus={(event) => event.currentTarget.select()} />}
          </p>
          <button type="button" class="quiet" aria-label="Dismiss" onClick={() => dismiss(notice)}>
            ×
          </button>
        </div>
      ))}
    </div>
  );
}
