import * as fs from "node:fs";
import process from "node:process";
import { isOlder } from "../../internal/versions.ts";
import { RIGHTS_BITS } from "../../mode/index.ts";
import type { Adapter } from "../adapter.ts";
import { systemError } from "../errors.ts";
import { fromLatin1 } from "../path.ts";
import { nodeAdapter } from "./node.ts";

/** Before 1.5, Bun's chmod drops setuid, setgid and sticky without a word. */
function checkMode(mode: number): number {
  if (mode <= RIGHTS_BITS || !isOlder(process.versions.bun ?? "1.5", "1.5")) return mode;
  throw systemError("ENOTSUP", "Bun before 1.5 cannot set setuid, setgid or sticky");
}

/** The adapter for Bun, whose `opendir` reads a whole directory at once. */
export const bunAdapter: Adapter = {
  ...nodeAdapter,
  chmod: async (path, mode) => await nodeAdapter.chmod(path, checkMode(mode)),
  chmodSync: (path, mode) => nodeAdapter.chmodSync(path, checkMode(mode)),
  fchmodSync: (descriptor, mode) => fs.fchmodSync(descriptor, checkMode(mode)),
  listSync: (path) => fs.readdirSync(path as fs.PathLike, "latin1").map(fromLatin1),
  list: async (path) => (await fs.promises.readdir(path as fs.PathLike, "latin1")).map(fromLatin1),
};
