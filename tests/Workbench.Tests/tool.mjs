import { execFile } from "node:child_process";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

export const root = fileURLToPath(new URL("../..", import.meta.url));

/** What the tool prints, as `dotnet build` has built it. */
export async function epq(...words) {
  return (await promisify(execFile)("dotnet", ["generator/Cli/bin/Debug/net10.0/epq.dll", ...words], { cwd: root })).stdout;
}

/** The numbers of the tool's optimum, by name. */
export async function solve(objectiveName, ...words) {
  const { objective, decisions, outputs } = JSON.parse(await epq("solve", ...words, "--format", "json"));
  return { [objectiveName]: objective, ...decisions, ...outputs };
}
