import { installTools } from "./install.js";
import { run } from "./project.js";

installTools();
run("biome", ["check", "--write", "."]);
