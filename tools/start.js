import { install } from "./install.js";
import { run } from "./project.js";

install();
// Bun runs TypeScript and has SQLite built in, so the tour needs nothing more.
run("bun", ["docs/examples/tour.ts"]);
