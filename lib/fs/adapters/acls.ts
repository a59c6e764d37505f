// POSIX ACLs, which no runtime can read by itself.
import { Buffer } from "node:buffer";
import process from "node:process";
import type { AclEntry, SystemPath } from "../adapter.ts";
import { toBytes } from "../path.ts";
import { nativeAcl } from "./native/acl.ts";
import { nativeCalls } from "./native/calls.ts";
import { runForOutput } from "./programs.ts";

/**
 * Reads the lines that `getfacl` prints for one file. If they have no mask, they only repeat the mode, and the file has
 * no ACL.
 */
function readBlock(block: string): AclEntry[] {
  if (!/^mask:/m.test(block)) return [];
  return Array.from(block.matchAll(/^(user(?=:\d)|group):(\d*):(.)(.)(.)/gm), ([, kind, id, read, write, execute]) => ({
    kind: id ? (kind as "user" | "group") : "owning-group",
    id: Number(id),
    rights: (read === "r" ? 4 : 0) | (write === "w" ? 2 : 0) | (execute === "x" ? 1 : 0),
  }));
}

function runGetfacl(given: readonly SystemPath[]): string | undefined {
  const options = ["--access", "--omit-header", "--numeric", "--absolute-names", "--no-effective"];
  // getfacl takes a lone "-" as an order to read the paths from its input.
  const paths = given.map((path) => (path === "-" ? "./-" : path));
  if (paths.every((path) => typeof path === "string")) return runForOutput("getfacl", [...options, "--", ...paths]);
  // No runtime can pass an argument that is not UTF-8. On its input, each path has to be one line.
  const lines = paths.map((path) => Buffer.from(toBytes(path)).toString("latin1"));
  if (lines.some((line) => /[\r\n]/.test(line))) return undefined;
  return runForOutput("getfacl", [...options, "-"], Buffer.from(`${lines.join("\n")}\n`, "latin1"));
}

/** The ACLs as the `getfacl` program gives them, if it is installed and can be told the paths. */
export function aclsByGetfacl(paths: readonly SystemPath[]): AclEntry[][] | undefined {
  const blocks = runGetfacl(paths)?.trimEnd().split("\n\n");
  return blocks?.length === paths.length ? blocks.map(readBlock) : undefined;
}

export function readAcls(paths: readonly SystemPath[]): AclEntry[][] | undefined {
  if (process.platform !== "linux") return undefined;
  const calls = nativeCalls();
  return calls ? paths.map((path) => nativeAcl(calls, path)) : aclsByGetfacl(paths);
}
