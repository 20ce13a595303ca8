import { effect } from "@preact/signals";
import { render } from "preact";
import { openLink } from "./actions";
import { description, hasStarted, solution } from "./jobs";
import { App } from "./views/App";

// A slow first solve should not keep the editor from showing errors.
const longestHeadStart = 4000;

const start = () => {
  hasStarted.value = true;
};
setTimeout(start, longestHeadStart);
effect(() => {
  if (solution.outcome.value || description.outcome.value?.error) start();
});

addEventListener("hashchange", openLink);
openLink().then(() => {
  const root = document.getElementById("app") as HTMLElement;
  root.replaceChildren();
  render(<App />, root);
});
