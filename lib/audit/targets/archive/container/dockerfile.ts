// The ways to let a refused step pass, as lines for the end of a Dockerfile.
import { type AccessRefusal, findRemediesWithoutAcl, join, quotePath, type Remedy } from "../../../../fs/index.ts";
import { nameOf } from "../../../../internal/relative-paths.ts";
import { Rights } from "../../../../mode/index.ts";
import type { ContainerFiles } from "./files.ts";
import type { ContainerAccounts } from "./user.ts";

export interface Build {
  readonly files: ContainerFiles;
  readonly accounts: ContainerAccounts;
  /** The last `USER` of the Dockerfile, or "". */
  readonly user: string;
}

/** Making just what is missing gives far less than the right to write beside it. Its name is the only sign of its type. */
function makeForUser({ step, user }: AccessRefusal, missing: string): Remedy {
  const name = nameOf(missing.replace(/\/+$/, ""));
  const isFile = !missing.endsWith("/") && name.lastIndexOf(".") > 0;
  const path = quotePath(join(step.path, name), "sh");
  return { command: `${isFile ? "touch" : "mkdir"} ${path} && chown ${user.uid} ${path}` };
}

function toLines(command: string, user: string): string {
  if (/^(root|0)?(:|$)/.test(user)) return `RUN ${command}`;
  // The name comes from the image, and must not bring lines of its own.
  return `USER 0\nRUN ${command}\nUSER ${/^[\w.@:-]+$/.test(user) ? user : "<the image's user>"}`;
}

/** `missing` is the path that was asked about, if it does not exist and its folder is what refuses. */
export function findDockerfileLines(refusal: AccessRefusal, missing: string | undefined, build: Build): Remedy[] {
  const { files, accounts } = build;
  const remedies = findRemediesWithoutAcl(refusal, {
    nameOf: (kind, id) => accounts.nameOf(kind, id),
    hasCapabilities: (path) => files.find(path)?.hasCapabilities ?? false,
  });
  const canEnter =
    missing !== undefined && !files.ask(refusal.step.path, Rights.flags.execute, refusal.user).outcome?.refusal;
  const all = canEnter ? [makeForUser(refusal, missing), ...remedies] : remedies;
  return all.map((remedy) => ({ ...remedy, command: toLines(remedy.command, build.user) }));
}
