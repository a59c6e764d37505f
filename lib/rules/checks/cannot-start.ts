// The check for an image whose container cannot start. It follows a way through the whole image, so it is not in the list of
// checks that judge one entry at a time.
import type { Check } from "./check.ts";

export const CANNOT_START: Pick<Check, "name" | "settings"> = { name: "cannot-start", settings: ["system"] };
