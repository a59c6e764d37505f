// Real programs and libraries for several systems, built by compilers and linkers.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { execute, findProgram, project } from "./files.ts";

const LLVM = "/usr/lib/llvm-14/bin";

/** For `testUnless`: what is missing if `buildBinaries` cannot work. */
export const withoutToolchains = ["file", "cc", "javac", "clang-14", "lld-14", "llvm-lipo-14"].every((name) =>
  findProgram(name),
)
  ? undefined
  : "file, cc, javac, and LLVM 14 with clang and lld";

const SCRIPT = `
echo 'int main(void) { return 0; }' >main.c
echo 'class Main {}' >Main.java
javac Main.java &
cc -pie -fPIE -o pie main.c
cc -no-pie -o fixed-address main.c
cc -static -o static main.c
cc -static-pie -o static-pie main.c
cc -shared -fPIC -o shared.so main.c
cc -shared -fPIC -Wl,-z,now -o shared-with-flags.so main.c
cc -c -o object.o main.c
ar rc archive.a object.o
for cpu in i386 aarch64 powerpc powerpc64; do
  clang --target=$cpu-linux-gnu -fPIC -c -o $cpu.o main.c
  ld.lld -e main -o $cpu-static $cpu.o
  ld.lld -e main -pie -o $cpu-pie $cpu.o
  ld.lld -shared -z now -o $cpu.so $cpu.o
done
for cpu in x86_64 arm64; do
  clang --target=$cpu-apple-macos11 -c -o mac-$cpu.o main.c
  for kind in execute dylib bundle; do
    ld64.lld -arch $cpu -platform_version macos 11 11 -$kind -o mac-$cpu.$kind mac-$cpu.o
  done
done
clang --target=arm64_32-apple-watchos7 -c -o watch.o main.c
ld64.lld -arch arm64_32 -platform_version watchos 7 7 -o watch.execute watch.o
for kind in execute dylib bundle o; do llvm-lipo -create -output fat.$kind mac-x86_64.$kind mac-arm64.$kind; done
clang --target=x86_64-windows-msvc -c -o windows.obj main.c
lld-link /entry:main /subsystem:console /out:windows.exe windows.obj
lld-link /dll /noentry /out:windows.dll windows.obj
printf '#!/bin/sh\\n' >script
printf 'MZ is how this note starts, and it is longer than the header of a DOS program.\\n' >note
wait $!
`;

/** The folder that holds them. It is kept between runs, under a name that changes with the script. */
export function buildBinaries() {
  const folder = join(project, ".scratch", `binaries-${execute("cksum", [], { input: SCRIPT }).stdout.split(" ")[0]}`);
  if (existsSync(folder)) return folder;
  const cwd = `${folder}.${process.pid}`;
  mkdirSync(cwd, { recursive: true });
  writeFileSync(join(cwd, "empty"), "");
  const { status, stderr } = execute("sh", ["-ec", SCRIPT], { cwd, env: { PATH: `${process.env.PATH}:${LLVM}` } });
  assert.equal(status, 0, stderr);
  try {
    renameSync(cwd, folder);
  } catch (error) {
    // Test files run side by side, so another may have built them first.
    if (!existsSync(folder)) throw error;
    rmSync(cwd, { recursive: true });
  }
  return folder;
}
