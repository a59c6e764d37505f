// `npm run test:unit` runs the tests of the pure code on Bun. `npm run test:unit -- mode` runs those with that in their path.
import process from "node:process";
import { install } from "./install.js";
import { run } from "./project.js";
import { unitFiles } from "./test-files.js";

const words = process.argv.slice(2);
const files = unitFiles.filter((file) => words.length === 0 || words.some((word) => file.includes(word)));
if (files.length === 0) {
  console.error(`No unit test has ${words.join(" or ")} in its path. They are:\n${unitFiles.join("\n")}`);
  process.exit(1);
}

install();
run("bun", ["--config=tools/unit.bunfig.toml", "test", "--dots", ...files]);
console.log("\nThese were the tests of the pure code. npm test also runs those of files, databases and the manual.");
