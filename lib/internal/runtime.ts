/** The runtime that is running. Deno and Bun both imitate Node, so each is told by its own global. */
export const RUNTIME: "deno" | "bun" | "node" = "Deno" in globalThis ? "deno" : "Bun" in globalThis ? "bun" : "node";
