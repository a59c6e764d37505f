import { brokenShebang } from "./broken-shebang.ts";
import { CANNOT_START } from "./cannot-start.ts";
import type { Check, CheckName } from "./check.ts";
import { closedFolder } from "./closed-folder.ts";
import { LARGE_ID } from "./large-id.ts";
import { notExecutable } from "./not-executable.ts";
import { readableKey } from "./readable-key.ts";
import { setId } from "./set-id.ts";
import { strayExecute } from "./stray-execute.ts";
import { unreadable } from "./unreadable.ts";
import { worldWritable } from "./world-writable.ts";

/**
 * Each judges the mode that those before it leave. Those that take rights away come first, so that no remedy gives an
 * earlier check something to find.
 */
export const CHECKS: readonly Check[] = [
  setId,
  worldWritable,
  readableKey,
  strayExecute,
  closedFolder,
  unreadable,
  notExecutable,
  brokenShebang,
];

export const CHECK_NAMES: readonly CheckName[] = [...CHECKS, LARGE_ID, CANNOT_START].map(({ name }) => name);
