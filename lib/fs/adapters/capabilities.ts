// Which files have capabilities, such as the right to listen on port 80. Linux takes those from a file whose owners change.
import { Buffer } from "node:buffer";
import process from "node:process";
import { ancestorsOf } from "../../internal/relative-paths.ts";
import { throwIfBug } from "../errors.ts";
import { fromSystem, join, toBytes, toSystem } from "../path.ts";
import { libcCalls, type NativeCalls } from "./native/calls.ts";
import { runForOutput } from "./programs.ts";
import { runtimeAdapter } from "./runtime.ts";

/** Takes a path relative to the root. It gives `undefined` if there is no way to tell. */
export type CapabilityTest = (relativePath: string) => boolean | undefined;

/** Linux refuses a path of 4,096 bytes, and one UTF-16 unit takes up to three. */
const LONG_PATH = 1365;

const below = (root: string, relativePath: string): string => (relativePath ? join(root, relativePath) : root);

function byNativeCall(root: string, calls: NativeCalls): CapabilityTest {
  return (relativePath) => {
    try {
      return calls.readAttribute(below(root, relativePath), "capabilities") !== undefined;
    } catch (cause) {
      throwIfBug(cause);
      return undefined;
    }
  };
}

/** A line for each file at or below `path` that has capabilities. Only root's PATH usually has the program's folder. */
function runGetcap(path: string): string | undefined {
  return runForOutput("getcap", ["-r", path]) ?? runForOutput("/sbin/getcap", ["-r", path]);
}

/** getcap does not follow a link. */
function findRealPath(path: string): string | undefined {
  try {
    return fromSystem(runtimeAdapter.realPathSync(toSystem(path)));
  } catch (cause) {
    throwIfBug(cause);
    return undefined;
  }
}

/**
 * A run for each file would be too slow, and one for the whole tree would be wasted on a few files. So each run covers the
 * smallest folder that holds all the files that have been asked about.
 */
export function byGetcap(given: string): CapabilityTest {
  const root = findRealPath(given);
  if (root === undefined) return () => undefined;
  let covered: string | undefined;
  let lines: string | undefined;
  const holds = (folder: string, path: string): boolean => folder === "" || `${path}/`.startsWith(`${folder}/`);
  // No runtime can pass an argument that is not UTF-8.
  const isText = (path: string): boolean => typeof toSystem(below(root, path)) === "string";
  return (relativePath) => {
    if (covered === undefined || !holds(covered, relativePath)) {
      const places = [relativePath, ...ancestorsOf(relativePath)];
      covered = places.find((place) => isText(place) && holds(place, covered ?? place));
      lines = covered === undefined ? undefined : runGetcap(below(root, covered));
    }
    if (lines === undefined || root.length + relativePath.length > LONG_PATH) return undefined;
    if (lines === "") return false;
    const start = `\n${Buffer.from(toBytes(below(root, relativePath)))} `;
    const [, ...rests] = `\n${lines}`.split(start);
    // The name may also be the first word of another.
    return rests.some((rest) => /^(=|cap_|\d)/.test(rest));
  };
}

export function findCapabilities(root: string): CapabilityTest {
  if (process.platform !== "linux") return () => false;
  const calls = libcCalls();
  return calls ? byNativeCall(root, calls) : byGetcap(root);
}
