/** The code for git. It is loaded when first used, so that other jobs do not wait for it. */
export function loadGit(): Promise<typeof import("./loaded.ts")> {
  return import("./loaded.ts");
}
