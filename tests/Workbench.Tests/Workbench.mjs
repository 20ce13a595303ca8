import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";

/** The page, as a user works it. */
export class Workbench {
  constructor(page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: /^Text of/ });
    this.errors = page.getByRole("list", { name: "Errors" });
    this.optimum = page.getByRole("region", { name: "Optimum" });
    this.pane = page.locator("#pane");
  }

  /** Waits for the optimum of the present text and values, and gives its numbers by name. */
  async numbers() {
    await this.optimum.getByText("optimal", { exact: true }).waitFor();
    const pairs = await this.optimum
      .locator("[data-name]")
      .evaluateAll((items) => items.map((item) => [item.dataset.name, Number(item.querySelector("data")?.value)]));
    return Object.fromEntries(pairs);
  }

  async show(tab) {
    await this.page.getByRole("tablist", { name: "Results" }).getByRole("tab", { name: tab }).click();
  }

  async choose(example) {
    await this.page.getByLabel("Examples and your work").selectOption(example);
  }

  async append(text) {
    await this.editor.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  /** Opens files, given as their contents by name. */
  async open(files) {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.page.getByRole("button", { name: "Open…" }).click()]);
    await chooser.setFiles(Object.entries(files).map(([name, content]) => ({ name, mimeType: "", buffer: Buffer.from(content) })));
    await this.page.getByRole("tab", { name: Object.keys(files)[0], exact: true }).waitFor();
  }

  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.editor.dispatchEvent("drop", { dataTransfer });
    await this.page.getByRole("tab", { name, exact: true }).waitFor();
  }

  async download(item) {
    await this.page.getByRole("button", { name: "Download", exact: true }).click();
    return this.saved(this.page.locator("#downloads").getByRole("button", { name: item }));
  }

  /** The content of the file that a button saves. */
  async saved(button) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), button.click()]);
    return readFile(await download.path());
  }
}

export function assertClose(actual, expected) {
  assert.deepEqual(Object.keys(actual).sort(), Object.keys(expected).sort());
  for (const [name, value] of Object.entries(expected)) {
    assert.ok(Math.abs(actual[name] - value) <= 1e-9 * Math.abs(value), `${name} is ${actual[name]}, and should be ${value}`);
  }
}
