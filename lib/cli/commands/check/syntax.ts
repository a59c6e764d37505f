import type { Syntax } from "../../command.ts";
import { REPORT_SYNTAX, WRITING_SYNTAX } from "../../io/report.ts";

const OPTIONS = {
  "--rules FILE": 'the default is the nearest modebits.json, or package.json with a "modebits" key',
  "--root DIR": "the tree; the default is the folder of the rules",
  "--git": "look at git's index, and not at the disk",
  "--staged": "as --git, for only what the next commit changes",
  "--no-git": 'look at the disk, though the rules say "git": true',
  "--archive FILE":
    "look inside a tar, a zip, a .deb, a .conda or an image; each PATH is one more; - is standard input",
  "--strip N": "with --archive, take N folders off each name; the default is 1 for an npm package, and otherwise 0",
  "--unsafe": "make the built-in checks list and repair doubtful findings, and repair problems",
  ...REPORT_SYNTAX,
};

const BUILT_IN = "With no rules file, the built-in checks apply, and --git is the default where git tracks a file.";

export const CHECK: Syntax = {
  usage: ["check [OPTION]... [PATH]..."],
  about: `Lists the entries whose modes or owners differ from the rules. ${BUILT_IN}`,
  options: { ...OPTIONS, "--user USER": "with --archive, see if an image can start as this user, in place of its own" },
  example: "modebits check --archive package.tgz",
  status: "1 for differences or problems, or with --strict for a warning; 2 for trouble.",
};

export const FIX: Syntax = {
  usage: ["fix [OPTION]... [PATH]..."],
  about: `Repairs the entries whose modes or owners differ from the rules. ${BUILT_IN}`,
  options: {
    ...OPTIONS,
    "--output FILE": "with --archive, write this file and keep the original",
    ...WRITING_SYNTAX,
  },
  example: "modebits fix --staged",
  status: "1 for problems that it leaves, or with --strict for a warning; 2 for trouble.",
};
