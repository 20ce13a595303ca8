// Drives the built tool with the protocol library that the extension's client is made of. EPQ names another build of the tool.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import lsp from "vscode-languageserver-protocol/node.js";

const uri = "untitled:Untitled-1";
const text = ["model Mine extends Teng2013", "check Mine", 'claim "mean": E[p] = β/3', 'claim "typo": 2*betta > 0'].join("\r\n");

test("a session from an error to a repaired claim", { timeout: 120_000 }, async (context) => {
  const server = spawn(process.env.EPQ ?? "../../generator/Cli/bin/Debug/net10.0/epq", ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  context.after(() => server.kill());
  const client = lsp.createProtocolConnection(server.stdout, server.stdin);
  const published = new Promise((resolve) => client.onNotification(lsp.PublishDiagnosticsNotification.type, resolve));
  const registered = new Promise((resolve) => client.onRequest(lsp.RegistrationRequest.type, resolve));
  const refreshed = () => new Promise((resolve) => client.onRequest(lsp.InlayHintRefreshRequest.type, () => resolve(null)));
  client.listen();
  const [textDocument, range] = [{ uri }, lsp.Range.create(0, 0, 4, 0)];
  const verdicts = async () => (await client.sendRequest(lsp.InlayHintRequest.type, { textDocument, range }))?.map((hint) => hint.label);

  await client.sendRequest(lsp.InitializeRequest.type, {
    processId: process.pid,
    rootUri: null,
    capabilities: {
      textDocument: { inlayHint: {} },
      workspace: { inlayHint: { refreshSupport: true }, didChangeWatchedFiles: { dynamicRegistration: true } },
    },
  });
  await client.sendNotification(lsp.InitializedNotification.type, {});
  assert.equal((await registered).registrations[0].method, lsp.DidChangeWatchedFilesNotification.method);

  await client.sendNotification(lsp.DidOpenTextDocumentNotification.type, { textDocument: { uri, languageId: "epq", version: 1, text } });
  await refreshed();
  assert.deepEqual((await published).diagnostics[0].range, lsp.Range.create(3, 16, 3, 21));
  assert.match(String(await verdicts()), /^refuted/);

  const position = lsp.Position.create(2, 21);
  const place = await client.sendRequest(lsp.DefinitionRequest.type, { textDocument, position });
  assert.ok(lsp.Location.is(place));
  assert.match(readFileSync(new URL(place.uri), "utf8"), /model Teng2013/);
  await assert.rejects(client.sendRequest(lsp.RenameRequest.type, { textDocument, position, newName: "z" }), /shipped model/);
  await assert.rejects(client.sendRequest("textDocument/unheardOf", {}), { code: lsp.ErrorCodes.MethodNotFound });

  const actions = await client.sendRequest(lsp.CodeActionRequest.type, { textDocument, range, context: { diagnostics: [] } });
  const edits = (actions ?? []).flatMap((action) => (lsp.CodeAction.is(action) && action.isPreferred && action.edit?.changes?.[uri]) || []);
  const contentChanges = edits.map((edit) => ({ range: edit.range, text: edit.newText }));
  await client.sendNotification(lsp.DidChangeTextDocumentNotification.type, { textDocument: { uri, version: 2 }, contentChanges });
  for (let next = refreshed(); (await verdicts())?.length !== 2; next = refreshed()) await next;
  assert.equal((await verdicts())?.[0], "proved");

  await client.sendRequest(lsp.ShutdownRequest.type);
  await client.sendNotification(lsp.ExitNotification.type);
  assert.deepEqual(await once(server, "exit"), [0, null]);
});
