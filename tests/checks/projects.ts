// Small projects for the built-in checks. Each is an object from a path to a mode, or to a mode and content.
import { generateKeyPairSync } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkArchive } from "modebits/rules";
import { tarEntry, tarOf } from "../support/archives.ts";

export const SCRIPT = "#!/bin/sh\necho hello\n";
export const PROGRAM = readFileSync("/bin/true", "latin1");
export const KEY = generateKeyPairSync("ed25519").privateKey.export({ type: "pkcs8", format: "pem" });

/** What makes an archive a system. */
export const SYSTEM = { "etc/": 0o755, "usr/": 0o755 };

function entriesOf(project) {
  return Object.entries(project).map(([path, value]) => {
    const [mode, data = "", more = {}] = [value].flat();
    return { path, mode, data, more };
  });
}

/** A path that ends in a slash is a folder's. A third item has more options for `tarEntry`. */
export function toTar(project) {
  return tarOf(
    ...entriesOf(project).map(({ path, mode, data, more }) =>
      tarEntry(path, { mode, data, type: path.endsWith("/") ? "5" : "0", ...more }),
    ),
  );
}

/** Makes the project's files the only ones in a repository's index. */
export function stage(root, sh, project) {
  const files = entriesOf(project).map(
    ({ path, mode, data }) => `M ${mode & 0o100 ? 755 : 644} inline ${path}\ndata ${data.length}\n${data}\n`,
  );
  const commit = `commit refs/heads/made\ncommitter T <t@example.com> 0 +0000\ndata 0\n${files.join("")}`;
  writeFileSync(join(root, "../import"), commit, "latin1");
  sh("git fast-import --quiet --force <../import; git read-tree made");
}

/** A result in lines such as `run 755 not-executable`, `key problem readable-key` and `2 doubtful`. */
export function summarize({ differences, problems, counts }) {
  return [
    ...differences.map(({ path, after, check = "rules" }) => `${path} ${after.toString(8)} ${check}`),
    ...problems.map(({ path, check }) => `${path} problem ${check}`),
    ...(counts.doubtful > 0 ? [`${counts.doubtful} doubtful`] : []),
  ];
}

export async function checkPacked(project, config = undefined, options = {}) {
  return summarize(await checkArchive(toTar(project), config, { strip: 0, ...options }));
}
