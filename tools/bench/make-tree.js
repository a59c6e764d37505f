import { closeSync, mkdirSync, openSync } from "node:fs";

/** Makes `directories` directories of `files` empty files each. */
export function makeTree(root, directories, files) {
  for (let directory = 0; directory < directories; directory++) {
    mkdirSync(`${root}/${directory}`, { recursive: true });
    for (let file = 0; file < files; file++) closeSync(openSync(`${root}/${directory}/${file}`, "w"));
  }
  return root;
}
