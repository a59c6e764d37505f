// Run by Jest with no configuration, which can load only CommonJS.
const { execSync } = require("node:child_process");
const { mkdtempSync, writeFileSync } = require("node:fs");
const { join } = require("node:path");
const { Crud, defineFlags, ModebitsError } = require("modebits");

const NAMES = "mini fs testing sql drizzle kysely fp fp/fs rules zod mongodb";
const entries = ["modebits", ...NAMES.split(" ").map((name) => `modebits/${name}`)];

test.each(entries)("%s loads", (entry) => {
  expect(Object.keys(require(entry))).not.toEqual([]);
});

test("flags work, and every entry point's errors are ModebitsErrors", () => {
  expect(defineFlags(["a", "b"]).of("b")).toBe(2);
  expect(() => require("modebits/sql").flagColumn(Crud, {})).toThrow(ModebitsError);
  expect(() => require("modebits/mini").defineFlags(["1"])).toThrow(ModebitsError);
});

test("modes are fixed on disk, in git and in archives, whose code is loaded late", async () => {
  const { fixArchive, fixGit, fixTree } = require("modebits/rules");
  const cwd = mkdtempSync(join(__dirname, "tree-"));
  writeFileSync(join(cwd, "run.sh"), "#!/bin/sh\n", { mode: 0o644 });
  execSync("git init --quiet && git add run.sh && zip -q a.zip run.sh && tar -czf a.tgz run.sh", { cwd });

  const config = { exclude: ".git", rules: [{ match: "*.{sh,py}", content: "script", mode: "a+x" }] };
  const fixes = [
    () => fixTree(cwd, config),
    () => fixGit(cwd, config),
    () => fixArchive(join(cwd, "a.zip"), config),
    () => fixArchive(join(cwd, "a.tgz"), config),
  ];
  for (const fix of fixes) expect((await fix()).differences).toMatchObject([{ path: "run.sh", after: 0o755 }]);
  await expect(require("modebits/fs").readMode(join(cwd, "missing"))).rejects.toMatchObject({ code: "ENOENT" });
});
