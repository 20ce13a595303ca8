import { commands, type ExtensionContext, window, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

let client: LanguageClient | undefined;

// Restarts wait for one another, so that two quick ones leave one server.
let latest = Promise.resolve();

export function activate(context: ExtensionContext): Promise<void> {
  const outputChannel = window.createOutputChannel("EPQ");
  const start = async () => {
    await deactivate();
    const command = workspace.getConfiguration("epq").get<string>("path") || "epq";
    const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "epq" }));
    client = new LanguageClient("epq", "EPQ", { command, args: ["lsp"] }, { documentSelector, outputChannel });
    await client.start().catch(() => void explainFailure(command));
  };
  const restart = () => {
    latest = latest.then(start, start);
    return latest;
  };

  context.subscriptions.push(
    outputChannel,
    commands.registerCommand("epq.restart", restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("epq.path") && restart()),
  );
  return restart();
}

export async function deactivate(): Promise<void> {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.dispose();
}

async function explainFailure(command: string): Promise<void> {
  const choice = await window.showErrorMessage(`'${command} lsp' did not start. Install the epq tool, or give its path.`, "Set the path");
  if (choice) await commands.executeCommand("workbench.action.openSettings", "epq.path");
}
