// The C library through each runtime's own FFI. They differ only in how a library is opened.
import process from "node:process";
import { RUNTIME } from "../../../internal/runtime.ts";
import { loadBuiltin } from "../builtins.ts";
import { isGranted } from "../permissions.ts";

/** Each function's result, then its parameters, in the names that all three runtimes use. */
const SIGNATURES = {
  openat: ["i32", "i32", "pointer", "i32", "u32"],
  close: ["i32", "i32"],
  statx: ["i32", "i32", "pointer", "i32", "u32", "pointer"],
  getdents64: ["i32", "i32", "buffer", "u64"],
  pread: ["i32", "i32", "buffer", "u64", "u64"],
  getxattr: ["i32", "pointer", "buffer", "buffer", "u64"],
  readlink: ["i32", "pointer", "buffer", "u64"],
  fchownat: ["i32", "i32", "pointer", "u32", "u32", "i32"],
  // For fchmodat2, which glibc does not wrap.
  syscall: ["i32", "i32", "i32", "pointer", "u32", "i32"],
  malloc: ["pointer", "u64"],
  __errno_location: ["pointer"],
  // Never called. musl answers to glibc's file name, and this keeps the library from opening there.
  gnu_get_libc_version: ["pointer"],
} as const;

const LIBRARY = "libc.so.6";

type Functions = Record<keyof typeof SIGNATURES, (...args: unknown[]) => number>;

export interface Libc {
  readonly functions: Functions;
  /** The memory at a pointer, not copied. Each runtime has its own type for a pointer. */
  memoryAt(pointer: unknown, length: number): ArrayBuffer;
}

/** The signatures under the keys that a runtime wants for the result and the parameters. */
function declarations(resultKey: string, parametersKey: string): object {
  return Object.fromEntries(
    Object.entries(SIGNATURES).map(([name, [result, ...parameters]]) => [
      name,
      { [resultKey]: result, [parametersKey]: parameters },
    ]),
  );
}

declare const Deno: {
  dlopen(name: string, declared: object): { symbols: Functions };
  UnsafePointerView: { getArrayBuffer(pointer: unknown, length: number): ArrayBuffer };
};

function openOnDeno(): Libc {
  const { symbols } = Deno.dlopen(LIBRARY, declarations("result", "parameters"));
  return { functions: symbols, memoryAt: (pointer, length) => Deno.UnsafePointerView.getArrayBuffer(pointer, length) };
}

interface BunFfi {
  dlopen(name: string, declared: object): { symbols: Functions };
  toArrayBuffer(pointer: unknown, offset: number, length: number): ArrayBuffer;
}

function openOnBun(): Libc {
  const ffi = loadBuiltin<BunFfi>("bun:ffi");
  const { symbols } = ffi.dlopen(LIBRARY, declarations("returns", "args"));
  return { functions: symbols, memoryAt: (pointer, length) => ffi.toArrayBuffer(pointer, 0, length) };
}

interface NodeFfi {
  dlopen(name: string, declared: object): { functions: Functions };
  toArrayBuffer(pointer: unknown, length: number, copy: boolean): ArrayBuffer;
}

/** `node:ffi`, if this Node has it and loading it prints nothing. Only loading it shows whether it still warns. */
function quietNodeFfi(): NodeFfi | undefined {
  const { emitWarning } = process;
  let warned = false;
  process.emitWarning = () => {
    warned = true;
  };
  try {
    const ffi = process.getBuiltinModule("node:ffi") as unknown as NodeFfi | undefined;
    const options = [...process.execArgv, process.env.NODE_OPTIONS].join(" ");
    return !warned || /--no-warnings|--disable-warning[= ]ExperimentalWarning/.test(options) ? ffi : undefined;
  } finally {
    process.emitWarning = emitWarning;
  }
}

function openOnNode(): Libc | undefined {
  const ffi = quietNodeFfi();
  if (!ffi) return undefined;
  const { functions } = ffi.dlopen(LIBRARY, declarations("return", "arguments"));
  return { functions, memoryAt: (pointer, length) => ffi.toArrayBuffer(pointer, length, false) };
}

/** Whether native calls are allowed. They pass by a sandbox, so they must be given all that it could deny. */
export function mayCallLibc(): boolean {
  return isGranted("ffi") && isGranted("read") && isGranted("write");
}

/** glibc 2.30 or later, if the runtime can reach it. */
export function openLibc(): Libc | undefined {
  try {
    return { deno: openOnDeno, bun: openOnBun, node: openOnNode }[RUNTIME]();
  } catch {
    return undefined;
  }
}
