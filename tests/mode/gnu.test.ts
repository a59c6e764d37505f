// The real tools are the judge.
import assert from "node:assert/strict";
import { chmodSync, mkdirSync, statSync } from "node:fs";
import { join } from "node:path";
import * as fc from "fast-check";
import { Mode } from "modebits";
import { arbitraryExpression, arbitraryMode } from "modebits/testing";
import { execute, inFolder, makeDirectory, makeFile, modeOf, withoutGnu } from "../support/files.ts";
import { sample } from "../support/property.ts";
import { testUnless } from "../support/test.ts";

const noise = fc.string({ unit: fc.constantFrom(..."ugoa+-=rwxXst,01478 zl"), maxLength: 6 });
const damaged = fc
  .tuple(arbitraryExpression(), fc.nat(8), noise)
  .map(([text, at, extra]) => text.slice(0, at) + extra.slice(0, 1) + text.slice(at + 1));
const arbitraryRun = fc.record({
  expression: fc.oneof(
    { arbitrary: arbitraryExpression(), weight: 4 },
    { arbitrary: damaged, weight: 1 },
    { arbitrary: noise, weight: 1 },
  ),
  umask: fc.oneof(fc.constantFrom(0, 0o022, 0o027, 0o077, 0o777), fc.nat(0o777)),
  modes: fc.array(arbitraryMode(), { minLength: 8, maxLength: 8 }),
});

testUnless(withoutGnu, "apply agrees with GNU chmod on 24,000 cases", () =>
  inFolder((folder) => {
    const BATCH = 100;
    const isDirectory = (index) => index % 2 === 1;
    const pathOf = (slot, index) => join(folder, `${slot}`, `${index}`);
    for (let slot = 0; slot < BATCH; slot++) {
      mkdirSync(join(folder, `${slot}`));
      for (let index = 0; index < 8; index++) (isDirectory(index) ? makeDirectory : makeFile)(pathOf(slot, index), 0);
    }

    const runs = sample(arbitraryRun, 3000);
    const counts = { valid: 0, invalid: 0 };
    while (runs.length > 0) {
      const batch = runs.splice(0, BATCH);
      const script = batch.map(({ expression, umask, modes }, slot) => {
        for (const [index, mode] of modes.entries()) chmodSync(pathOf(slot, index), mode);
        return `umask ${umask.toString(8)}; chmod -- '${expression}' ${slot}/* 2>/dev/null; echo $?`;
      });
      const statuses = execute("sh", ["-c", script.join("\n")], { cwd: folder }).stdout.split("\n");
      for (const [slot, { expression, umask, modes }] of batch.entries()) {
        for (const [index, mode] of modes.entries()) {
          const context = { directory: isDirectory(index), umask };
          const ours = () => Mode.apply(mode, expression, context);
          const label = JSON.stringify({ mode: mode.toString(8), expression, ...context });
          if (statuses[slot] === "0") assert.equal(ours(), modeOf(pathOf(slot, index)), label);
          else assert.throws(ours, { code: "INVALID_TEXT" }, label);
          counts[statuses[slot] === "0" ? "valid" : "invalid"]++;
        }
      }
    }
    assert.ok(counts.valid > 15_000 && counts.invalid > 3000, JSON.stringify(counts));
  }),
);

testUnless(withoutGnu, "listings agree with stat -c %A for all 4,096 modes, on files and directories", () =>
  inFolder((folder) => {
    for (const make of [makeFile, makeDirectory]) {
      const names = Array.from({ length: 4096 }, (_, mode) => `${make.name}${mode}`);
      for (const [mode, name] of names.entries()) make(join(folder, name), mode);
      const listings = execute("stat", ["-c", "%A", ...names], { cwd: folder }).stdout.split("\n");
      for (const [mode, name] of names.entries()) {
        assert.equal(Mode.formatStat(statSync(join(folder, name), { bigint: mode % 2 === 0 })), listings[mode]);
        assert.deepEqual([Mode.format(mode), Mode.parse(listings[mode])], [listings[mode].slice(1), mode]);
      }
    }
  }),
);
