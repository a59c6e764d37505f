/**
 * The `modebits` command. Running this module runs it; it exports nothing.
 *
 * @module
 */
import process from "node:process";
import { run } from "../fs/index.ts";
import { processArguments, processStreams } from "./io/process.ts";
import { main } from "./main.ts";

process.exitCode = await run(main(processArguments(), processStreams));
