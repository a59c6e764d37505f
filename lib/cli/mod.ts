/**
 * The `modebits` command. Running this module runs it; it exports nothing.
 *
 * @module
 */
import process from "node:process";
import { defaultAdapter } from "../fs/adapters/runtime.ts";
import { processArguments, processStreams } from "./io/process.ts";
import { main } from "./main.ts";

process.exitCode = main(processArguments(), processStreams, defaultAdapter);
