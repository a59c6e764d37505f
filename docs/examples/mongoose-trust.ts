import mongoose from "mongoose";

/** Lets a filter that `flagField` made pass Mongoose's `sanitizeFilter`. Never give it a filter from a request. */
export function trustFilter(filter: Record<string, unknown>): Record<string, unknown> {
  for (const value of Object.values(filter)) {
    // Mongoose forgets the mark on a list, so each item is marked instead.
    if (Array.isArray(value)) value.forEach(trustFilter);
    else mongoose.trusted(value);
  }
  return filter;
}
