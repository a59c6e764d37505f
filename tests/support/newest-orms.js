// Loaded with --import: in the place of Drizzle and Kysely, everything gets their newest versions.
import { registerHooks } from "node:module";
import process from "node:process";

registerHooks({
  resolve: (specifier, context, next) => next(specifier.replace(/^(drizzle-orm|kysely)(?=\/|$)/, "$1-next"), context),
});

// Otherwise drizzle-kit loads a schema with its own resolver, which passes the hook by.
process.env.JITI_TRY_NATIVE = "1";
