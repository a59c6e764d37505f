/**
 * Flags and modes for fp-ts: data-last operators, instances, and readers that give an `Either`.
 *
 * @module
 */
export { type PipeableMode, pipeableMode } from "./mode.ts";
export { type Pipeable, pipeable } from "./pipeable.ts";
