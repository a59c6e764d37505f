/**
 * The `modebits` command. Running this module runs it; it exports nothing.
 *
 * @module
 */
import process from "node:process";
import { defaultAdapter } from "../fs/runtime.ts";
import { main } from "./main.ts";
import { processArguments, processStreams } from "./process.ts";

process.exitCode = main(processArguments(), processStreams, defaultAdapter);
