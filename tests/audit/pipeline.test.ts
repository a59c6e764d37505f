// What holds on every target, so that they cannot drift apart.
import assert from "node:assert/strict";
import { ALL, BY_RULES, CONFIG, testEach } from "./targets.ts";

const DIFFERENCES = [
  { path: "bin/run", before: 0o644, after: 0o755, rules: [0] },
  { path: "notes", before: 0o755, after: 0o644, rules: [1] },
];
const COUNTS = { differences: 2, failures: 0, excluded: 1, passedOver: 1, doubtful: 0 };
const withRule = (rule) => ({ ...CONFIG, rules: [...CONFIG.rules, rule] });

/** Each pass turns the owner's execute bit over. */
const UNSETTLED = { match: "plain", mode: "o=u,u=rwx,u-o,u+rw" };

testEach(ALL, "a check, a dry run and a fix give one result, and only the fix writes", async (target) => {
  const { name, check, fix, executables } = target;
  const isManifest = name === "manifest";
  const expected = {
    checked: target.checked,
    differences: DIFFERENCES.map(({ rules, ...change }) => (isManifest ? change : { ...change, rules })),
    [isManifest ? "missing" : "unused"]: [],
    problems: [],
    warnings: [],
    counts: COUNTS,
  };
  assert.deepEqual([await check(CONFIG), await fix(CONFIG, { dryRun: true })], [expected, expected]);
  assert.deepEqual(executables(), ["notes"]);
  assert.deepEqual([await fix(CONFIG, { strict: true }), executables()], [expected, ["bin/run"]]);
  assert.deepEqual(await check(CONFIG), { ...expected, differences: [], counts: { ...COUNTS, differences: 0 } });
});

testEach(ALL, "--json prints what a script gets, and the status agrees", async ({ check, run, executables }) => {
  const expected = { ...(await check(CONFIG)), failures: [] };
  for (const [line, status, after] of [
    ["check --strict", 1, ["notes"]],
    ["fix --dry-run", 0, ["notes"]],
    ["fix --strict", 0, ["bin/run"]],
  ]) {
    const answer = await run(`${line} --json`);
    assert.deepEqual([answer.status, JSON.parse(answer.stdout), executables()], [status, expected, after], line);
  }
  assert.equal((await run("check --strict")).status, 0);
});

testEach(ALL, "the counts stay true when a callback takes the differences", async ({ check, fix }) => {
  const [expected, taken] = [await check(CONFIG), []];
  const result = await fix(CONFIG, { onDifference: (difference) => taken.push(difference) });
  assert.deepEqual(result, { ...expected, differences: [] });
  assert.deepEqual(
    taken.sort((a, b) => a.path.localeCompare(b.path)),
    expected.differences,
  );
});

testEach(ALL, "progress only grows, and a terminal shows it after a second", async ({ check, run }) => {
  const counts = [];
  await check(CONFIG, { strict: true, onProgress: (count) => counts.push(count) });
  assert.deepEqual([counts.at(-1) >= 6, counts], [true, [...new Set(counts)].sort((a, b) => a - b)]);

  // The time passes just before the command stops its timer.
  const shown = async (milliseconds, isTerminal) => {
    let left = milliseconds;
    const every = (period, tick) => () => {
      for (left -= period; left >= 0; left -= period) tick();
    };
    return (await run("check", { every, errIsTerminal: () => isTerminal })).stderr;
  };
  assert.equal(await shown(1000, true), `modebits: ${counts.at(-1)} entries so far\r\x1b[K`);
  assert.deepEqual([await shown(900, true), await shown(2000, false)], ["", ""]);
});

testEach(ALL, "a bad option or an aborted signal changes nothing", async ({ fix, executables }) => {
  for (const options of [{ dryrun: true }, { strict: "yes" }, { onWarning: true }, { onProgress: 1 }]) {
    await assert.rejects(fix(CONFIG, options), { code: "INVALID_OPTION" });
  }
  const reason = new Error("stop");
  await assert.rejects(fix(CONFIG, { signal: AbortSignal.abort(reason) }), reason);
  assert.deepEqual(executables(), ["notes"]);
});

testEach(BY_RULES, "warnings are in the result, with or without onWarning", async ({ check }) => {
  const config = withRule({ name: "more", match: ["link", "a,b"], mode: "a-x" });
  const [{ warnings, unused }, taken] = [await check(config), []];
  assert.deepEqual(
    warnings.map(({ kind, path }) => `${kind} ${path}`),
    ["rules ", "link link", "unused ", "unused "],
  );
  assert.equal(warnings[3].message, "the pattern 'a,b' of the rule 'more' matched nothing");
  assert.deepEqual(unused, [
    { rule: 3, pattern: "link" },
    { rule: 3, pattern: "a,b" },
  ]);
  const again = await check(config, { onWarning: (warning) => taken.push(warning) });
  assert.deepEqual([again.warnings, taken], [warnings, warnings]);
});

testEach(
  BY_RULES,
  "strict stops at a warning about the rules, in a dry run too",
  async ({ fix, run, sh, executables }) => {
    const config = { ...CONFIG, exclude: "a, b" };
    for (const dryRun of [true, false]) {
      await assert.rejects(fix(config, { strict: true, dryRun }), { code: "STOPPED_BY_WARNING", differences: [] });
    }
    sh(`echo '${JSON.stringify(config)}' >../rules.json`);
    for (const line of ["fix --strict", "fix --strict --dry-run"]) {
      const { status, stdout, stderr } = await run(line);
      assert.deepEqual([status, stdout], [1, ""]);
      assert.match(stderr, /^modebits: [^\n]*a slip[^\n]*\nmodebits: nothing was changed, since --strict[^\n]*\n$/);
    }
    const { differences, warnings, failures } = JSON.parse((await run("fix --strict --json")).stdout);
    assert.deepEqual([differences, warnings.length, failures, executables()], [[], 1, [], ["notes"]]);
  },
);

testEach(BY_RULES, "after a failure, no result looks clean, and a dry run says what the fix does", async (target) => {
  const { name, check, fix, executables } = target;
  const config = withRule(UNSETTLED);
  config.rules[1] = { ...config.rules[1], except: "plain" };
  await assert.rejects(check(config), { code: "EINVAL", message: /do not settle/, differences: DIFFERENCES });

  const outcome = async (dryRun) => {
    const failures = [];
    const onError = ({ relativePath, code }) => failures.push(`${relativePath} ${code}`);
    return { ...(await fix(config, { dryRun, onError })), failures };
  };
  const [foreseen, real] = [await outcome(true), await outcome(false)];
  assert.deepEqual(foreseen, real);
  // Only the disk is written entry by entry.
  const [failures, after] =
    name === "disk" ? [["plain EINVAL"], ["bin/run"]] : [["plain EINVAL", "bin/run ECANCELED"], ["notes"]];
  assert.deepEqual([real.failures, real.counts.failures, executables()], [failures, failures.length, after]);
});

testEach(BY_RULES, "explain names the rules that change a mode", async ({ check }) => {
  const { differences } = await check(withRule({ name: "idle", mode: "u+r" }), { explain: true });
  assert.deepEqual(
    differences.map(({ reason, rules }) => [reason, rules]),
    [
      ["script: a+x", [0, 3]],
      ["other: a-x", [1, 3]],
    ],
  );
});

testEach(BY_RULES, "with no config the built-in checks apply, and unsafe adds the doubtful", async (target) => {
  const { name, check, fix, executables } = target;
  const found = await check(undefined);
  assert.deepEqual(await fix(undefined), found);
  // No check looks at the execute bit of a file on disk.
  const [sure, doubtful] = name === "disk" ? [[], []] : [["bin/run", "skipped/run"], ["vendor/tool"]];
  assert.deepEqual([executables(), found.counts.doubtful], [[...sure, "notes"].sort(), doubtful.length]);
  await fix(undefined, { unsafe: true });
  assert.deepEqual(executables(), [...sure, ...doubtful, "notes"].sort());
  await assert.rejects(fix(null), { code: "INVALID_RULES" });
});
