/**
 * The `modebits` command. Running this module runs it; it exports nothing.
 *
 * @module
 */
import process from "node:process";
import { findRuntimeRefusal, processArguments, processStreams } from "./io/process.ts";
import { main } from "./main.ts";

// Asked first, since a command's code may not even load on such a runtime.
const refusal = findRuntimeRefusal();
if (refusal) processStreams.err(`modebits: ${refusal}\n`);
process.exitCode = refusal ? 2 : await main(processArguments(), processStreams);
