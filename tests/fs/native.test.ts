// The native calls: their numbers, where they are used, and what takes over where they cannot be.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { BY_ARCHITECTURE, CONSTANTS, OFFSETS, SIZES } from "../../lib/fs/adapters/native/abi.ts";
import { NativeCalls, nativeCalls } from "../../lib/fs/adapters/native/calls.ts";
import { openLibc } from "../../lib/fs/adapters/native/libc.ts";
import { nativeBackend } from "../../lib/fs/walk/native.ts";
import { execute, inFolder, makeAll, modeOf, openBelow, project, runtime } from "../support/files.ts";
import {
  compile,
  outcomesOf,
  program,
  runCommand,
  withMounts,
  withoutCompiler,
  withoutMounts,
} from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";
import { canWalkNatively } from "../support/walks.ts";

for (const [architecture, triple] of Object.entries({ x64: "x86_64", arm64: "aarch64" })) {
  const headers = join(project, `.programs/headers/${triple}-conda-linux-gnu/sysroot/usr/include`);
  const missing = withoutCompiler ?? (existsSync(headers) ? undefined : "the headers of Linux 6.6 or later");
  testUnless(missing, `every constant and offset is that of the headers for ${architecture}`, () => {
    const facts = [
      ...Object.entries({ ...CONSTANTS, ...BY_ARCHITECTURE[architecture] }),
      ...Object.entries(SIZES).map(([type, size]) => [`sizeof(struct ${type})`, size]),
      ...Object.entries(OFFSETS).flatMap(([type, fields]) =>
        Object.entries(fields).map(([field, offset]) => [`__builtin_offsetof(struct ${type}, ${field})`, offset]),
      ),
    ];
    // Both architectures lay out structures alike, so the compiler here serves for either one's headers.
    const own = execute("cc", ["-print-file-name=include"]).stdout.trim();
    const macros =
      architecture === "x64" ? ["-U__aarch64__", "-D__x86_64__"] : ["-U__x86_64__", "-D__aarch64__", "-D__AARCH64EL__"];
    const check = (claims) => {
      const includes = [
        "errno",
        "fcntl",
        "dirent",
        "sys/stat",
        "asm/unistd",
        "linux/posix_acl",
        "linux/posix_acl_xattr",
      ];
      const input = [
        ...includes.map((name) => `#include <${name}.h>`),
        ...claims.map(([what, value]) => `_Static_assert(${what} == ${value}, "");`),
      ].join("\n");
      return execute(
        "cc",
        ["-fsyntax-only", "-nostdinc", "-D_GNU_SOURCE", ...macros, "-isystem", headers, "-isystem", own, "-xc", "-"],
        { input },
      );
    };
    assert.deepEqual(check(facts), { status: 0, stdout: "", stderr: "" });
    assert.match(check([["O_NOFOLLOW", 1]]).stderr, /static assertion failed/);
  });
}

const TREE = { "./": 0o770, "a/": 0o700, "a/é": 0o600, run: [0o600, "#!/bin/sh"] };
const hasNodeFfi = runtime === "node" && canWalkNatively;

/** The command for a program, with native calls if this runtime has them. */
function nativeCommand(folder, source = "tests/fs/call.ts") {
  const [binary, ...args] = program(source, folder);
  return [binary, ...(hasNodeFfi ? ["--disable-warning=ExperimentalWarning"] : []), ...args];
}

testUnless(withoutCompiler, "with fchmodat2 refused, the portable walk does the whole job", () =>
  inFolder((folder) => {
    const [refuse, command] = [compile("refuse", folder), nativeCommand(folder)];
    for (const code of ["ENOSYS", "EPERM"]) {
      const root = makeAll(join(folder, code), TREE);
      const filtered = [refuse, `${CONSTANTS.__NR_fchmodat2}`, `${constants.errno[code]}`, ...command];
      const [{ result }] = outcomesOf(filtered, folder, "chmodTree", [root, "o+r", { requireGuarantee: true }]);
      assert.deepEqual([result, modeOf(join(root, "a/é"))], [{ changed: 4, unchanged: 0 }, 0o604]);
    }
  }),
);

testUnless(withoutMounts, "with no /proc, only native calls give the guarantee", () =>
  inFolder((folder) => {
    const root = makeAll(join(folder, "tree"), TREE);
    // The runtimes need some of /proc to start, so only the folder of descriptors is hidden.
    const hide = "mount -t tmpfs none /proc/$$/fd";
    const call = (options) =>
      outcomesOf([...withMounts(hide), ...nativeCommand(folder)], folder, "fixTree", [
        root,
        { rules: [{ shebang: true, mode: "u+x" }] },
        options,
      ])[0];
    assert.equal(call({ requireGuarantee: true }).code, canWalkNatively ? undefined : "UNSUPPORTED");
    assert.equal(modeOf(join(root, "run")), canWalkNatively ? 0o700 : 0o600);
    // Others can write to a directory of the tree, so root needs leave to go by path.
    assert.equal(call({}).code, canWalkNatively ? undefined : "EPERM");
    assert.deepEqual([call({ requireGuarantee: false }).result.checked, modeOf(join(root, "run"))], [4, 0o700]);
  }),
);

testUnless(withoutMounts, "a directory that is mounted over after its stat is a failure on every walk", () =>
  inFolder((folder) => {
    const { stdout, stderr } = runCommand(
      [...withMounts(":"), ...nativeCommand(folder, "tests/fs/mount-over.ts")],
      [folder],
    );
    assert.equal(stdout, `${JSON.stringify(Array(4).fill("ESTALE /point"))}\n`, stderr);
  }),
);

if (canWalkNatively) {
  testUnless(
    nativeCalls() ? undefined : "fchmodat2",
    "a native call is made again if a signal interrupts it, or the runtime overwrites errno",
    () =>
      inFolder((folder) => {
        const root = makeAll(join(folder, "tree"), TREE);
        const libc = openLibc();
        const errno = new Int32Array(libc.memoryAt(libc.functions.__errno_location(), 4));
        const interrupted = new Set();
        const functions = Object.create(libc.functions);
        for (const name of ["openat", "statx", "syscall", "getdents64", "pread"]) {
          let count = 0;
          const value = (...args) => {
            if (++count % 3 === 0) return libc.functions[name](...args);
            interrupted.add(name);
            errno[0] = count % 3 === 1 ? constants.errno.EINTR : constants.errno.EAGAIN;
            return -1;
          };
          Object.defineProperty(functions, name, { value });
        }
        const handle = nativeBackend(new NativeCalls({ ...libc, functions }, nativeCalls().flags)).find(root, true);
        const directory = handle.enter(0o770, true);
        const script = directory.find("run", false);
        script.chmod(0o700);
        assert.deepEqual(
          [[...directory.list().sync()].sort(), `${script.read(0, 2)}`, modeOf(join(root, "run")), interrupted.size],
          [["a", "run"], "#!", 0o700, 5],
        );
        directory.close();
        handle.release();
      }),
  );

  testUnless(nativeCalls() ? undefined : "fchmodat2", "a path that is too long is refused, and never cut short", () =>
    inFolder((folder) => {
      for (const filler of ["/.", "/é"]) {
        const find = () => nativeBackend(nativeCalls()).find(folder + filler.repeat(3000), true);
        assert.throws(find, { code: "ENAMETOOLONG" });
      }
    }),
  );

  testUnless(nativeCalls() ? undefined : "fchmodat2", "whichever native call fails, no descriptor stays open", () =>
    inFolder((folder) => {
      const root = makeAll(join(folder, "tree"), TREE);
      const real = nativeCalls();
      const readWith = (beforeCall) => {
        const calls = { flags: real.flags, close: (descriptor) => real.close(descriptor) };
        for (const name of ["open", "stat", "read"]) {
          calls[name] = (...args) => beforeCall(...args) ?? real[name](...args);
        }
        const handle = nativeBackend(calls).find(join(root, "run"), true);
        try {
          return new TextDecoder().decode(handle.read(0, 2));
        } finally {
          handle.release();
        }
      };
      const refuse = (code) => assert.fail(Object.assign(new Error(code), { code }));
      let total = 0;
      assert.equal(
        readWith(() => void total++),
        "#!",
      );
      for (let failing = 0; failing < total; failing++) {
        let count = 0;
        const read = () => readWith((_base, name) => (count++ >= failing && name !== "." ? refuse("EIO") : undefined));
        assert.throws(read, { code: "EIO" });
        assert.deepEqual(openBelow(root), []);
      }
      assert.equal(
        readWith((_base, name) => (`${name}`.startsWith("/proc/") ? refuse("ENOENT") : undefined)),
        "#!",
      );
      assert.deepEqual(openBelow(root), []);
    }),
  );
}

if (runtime === "deno") {
  slowTest("Deno makes native calls only with the permissions that they would pass by, and never prompts", () =>
    inFolder((folder) => {
      const root = makeAll(join(folder, "tree"), TREE);
      const call = (...permissions) =>
        outcomesOf(program("tests/fs/call.ts", folder, permissions), folder, "chmodTree", [
          root,
          "o+r",
          { requireGuarantee: true },
        ])[0];
      for (const permissions of [
        ["-RW"],
        ["-R", "--allow-ffi"],
        ["-R", `--allow-write=${root}`, "--allow-ffi"],
        ["-A", "--deny-write=/none"],
      ]) {
        assert.equal(call(...permissions).code, "UNSUPPORTED", `${permissions}`);
      }
      assert.equal(call("-RW", "--allow-ffi").result.changed, 4);
    }),
  );

  slowTest("with defaultAdapter given, or with only its umask replaced, Deno keeps the guarantee", () =>
    inFolder((folder) => {
      const root = makeAll(join(folder, "tree"), TREE);
      const command = program("tests/fs/guaranteed.ts", folder, ["-RW", "--allow-ffi"]);
      assert.equal(runCommand(command, [root]).stdout, "4 4 UNSUPPORTED\n");
    }),
  );
}

if (runtime === "node") {
  slowTest("Node prints no warning, whether or not it has node:ffi", () =>
    inFolder((folder) => {
      const call = JSON.stringify([makeAll(join(folder, "tree"), TREE), "o+r"]);
      const { stdout, stderr } = runCommand(program("tests/fs/call.ts", folder), ["chmodTree", call]);
      assert.deepEqual([JSON.parse(stdout).result.changed, stderr], [4, ""]);
    }),
  );
}
