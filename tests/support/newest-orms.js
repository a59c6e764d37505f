// Loaded with --import: in the place of Drizzle and Kysely, everything gets their newest versions.
import { registerHooks } from "node:module";

registerHooks({
  resolve: (specifier, context, next) => next(specifier.replace(/^(drizzle-orm|kysely)(?=\/|$)/, "$1-next"), context),
});
