/**
 * The `modebits` command. Running this module runs it; it exports nothing.
 *
 * @module
 */
import process from "node:process";
import { processArguments, processStreams } from "./io/process.ts";
import { main } from "./main.ts";

process.exitCode = await main(processArguments(), processStreams);
