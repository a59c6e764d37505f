/** The code for archives, with the package that reads zips. It is loaded when first used, so other jobs do not wait for it. */
export function loadArchive(): Promise<typeof import("./loaded.ts")> {
  return import("./loaded.ts");
}
