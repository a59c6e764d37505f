// The calls that an operation makes: the runtime's own, or a caller's, which are never bypassed.
import { fail } from "../../internal/error.ts";
import type { Adapter } from "../adapter.ts";
import { defaultAdapter, runtimeAdapter } from "./runtime.ts";

export interface System {
  readonly adapter: Adapter;
  /** Whether the calls that a walk makes are the runtime's own, so that native calls may stand in for them. */
  readonly isOwn: boolean;
  /** Whether `realPathSync` is the runtime's own. A caller's may give paths that mean nothing to the other calls. */
  readonly hasRealPaths: boolean;
  /** Whether only the async `chmod` was replaced, so that an async walk must wait for it. */
  readonly awaitsChmod: boolean;
}

type Member = keyof Adapter;

const REQUIRED: Member[] = ["stat", "statSync", "chmod", "chmodSync", "umask", "listSync", "realPathSync"];
/** The calls that a native walk would not make. If a caller replaces one of them, the native walk is not used. */
const USED_BY_WALKS: Member[] = [
  "statSync",
  "chmod",
  "chmodSync",
  "chownSync",
  "listSync",
  "list",
  "realPathSync",
  "descriptors",
  "inodeSync",
  "readAtSync",
];
const MEMBERS: Member[] = [...USED_BY_WALKS, "stat", "umask", "fstatSync", "fchmodSync", "readLinkSync", "aclsSync"];

const OWN_SYSTEM: System = { adapter: runtimeAdapter, isOwn: true, hasRealPaths: true, awaitsChmod: false };

export function lacksCall(name: string): never {
  fail("INVALID_OPTION", `The adapter has no ${name}: spread defaultAdapter into it`, name);
}

/**
 * `given`, with each call bound to it. A missing call throws only when it is used, since an adapter may leave out what
 * it does not need.
 */
function bound(given: Adapter): Adapter {
  const calls = MEMBERS.flatMap((name) => {
    const call = given[name];
    if (typeof call === "function") return [[name, call.bind(given)]];
    return REQUIRED.includes(name) ? [[name, () => lacksCall(name)]] : [];
  });
  return { ...Object.fromEntries(calls), platform: given.platform };
}

export function resolveSystem(option: Adapter | undefined): System {
  const given = option ?? defaultAdapter;
  const isReplaced = (name: Member): boolean => given[name] !== runtimeAdapter[name];
  // A test may have put a spy on defaultAdapter itself.
  if (!option && !MEMBERS.some(isReplaced)) return OWN_SYSTEM;

  // Where one form of a call is replaced, the runtime's other forms must not do the real thing in its place.
  const adapter = bound(given);
  const replacesOnly = (name: Member, twin: Member): boolean => isReplaced(name) && !isReplaced(twin);
  if (replacesOnly("statSync", "stat")) adapter.stat = async (path, follow) => adapter.statSync(path, follow);
  if (replacesOnly("chmodSync", "chmod")) adapter.chmod = async (path, mode) => adapter.chmodSync(path, mode);
  if (replacesOnly("listSync", "list")) delete adapter.list;
  if (replacesOnly("chmod", "fchmodSync") || replacesOnly("chmodSync", "fchmodSync")) delete adapter.fchmodSync;
  const awaitsChmod = given.chmod !== undefined && replacesOnly("chmod", "chmodSync");
  return { adapter, isOwn: !USED_BY_WALKS.some(isReplaced), hasRealPaths: !isReplaced("realPathSync"), awaitsChmod };
}

/** Refuses a job that needs real modes, where there are none. `job` completes "Modes cannot be …". */
export function requireModes({ adapter }: System, job: string, advice = ""): void {
  if (adapter.platform !== "win32") return;
  fail("UNSUPPORTED", `Modes cannot be ${job} on Windows, where a file has only a read-only flag${advice}`, job);
}
