// A generated column with real Prisma, from migration to query, by the steps in docs/orm-recipes.md.
// The migrations are made and applied by Prisma's schema engine in its WebAssembly build, since its command downloads one.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory } from "@prisma/driver-adapter-utils";
import * as bindings from "@prisma/schema-engine-wasm/schema_engine_bg";
import { defineFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import pg from "pg";
import { PrismaClient } from "../../.scratch/prisma/client.ts";
import { project } from "../support/files.ts";
import { startPostgres, withoutPostgres } from "../support/servers.ts";
import { testUnless } from "../support/test.ts";

const SCHEMA = readFileSync(join(project, "docs/examples/schema.prisma"), "utf8");
const OLD_SCHEMA = SCHEMA.replace(/^.*isEditor.*\n/gm, "");
const Role = defineHierarchy(defineFlags(["writer", "publisher", "editor", "admin"]), { admin: ["editor"] });
const roles = flagColumn(Role, { dialect: "postgres", name: "roles" });

const wasm = readFileSync(join(project, "node_modules/@prisma/schema-engine-wasm/schema_engine_bg.wasm"));
const { instance } = await WebAssembly.instantiate(wasm, { "./schema_engine_bg.js": bindings });
bindings.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

/** The engine reads PostgreSQL's catalogue, whose type "char" Prisma's adapter does not know. This calls it text. */
class CataloguePool extends pg.Pool {
  async query(...args) {
    const result = await super.query(...args);
    const { CHAR, TEXT } = pg.types.builtins;
    for (const field of result.fields ?? []) if (field.dataTypeID === CHAR) field.dataTypeID = TEXT;
    return result;
  }
}

/** Writes the SQL from the database to a schema, as `prisma migrate diff` does, and applies it as `migrate deploy` does. */
async function openMigrations(pool) {
  const adapter = bindMigrationAwareSqlAdapterFactory(new PrismaPg(pool));
  const engine = await bindings.SchemaEngine.new({ datamodels: [["schema.prisma", SCHEMA]] }, () => {}, adapter);
  const migrationDirectories = [];
  const lockfile = { path: "migration_lock.toml", content: 'provider = "postgresql"' };
  const common = {
    migrationsList: { baseDir: "migrations", lockfile, shadowDbInitScript: "", migrationDirectories },
    filters: { externalTables: [], externalEnums: [] },
  };
  return {
    async draft(content) {
      const files = [{ path: "schema.prisma", content }];
      const from = { tag: "schemaDatasource", files, configDir: "." } as const;
      const to = { tag: "schemaDatamodel", files } as const;
      return (await engine.diff({ from, to, script: true, exitCode: null, filters: common.filters })).stdout;
    },
    async apply(value) {
      const migrationFile = { path: "migration.sql", content: { tag: "ok", value } };
      migrationDirectories.push({ path: `${migrationDirectories.length}_next`, migrationFile });
      await engine.applyMigrations(common);
    },
  };
}

testUnless(withoutPostgres, "Prisma migrates to a generated column, and filters on it with its index", async () => {
  const { settings, stop } = await startPostgres();
  const prisma = new PrismaClient({ adapter: new PrismaPg(settings), log: [{ emit: "event", level: "query" }] });
  const pool = new CataloguePool(settings);
  try {
    const { draft, apply } = await openMigrations(pool);
    await apply(await draft(OLD_SCHEMA));
    await prisma.$executeRaw`INSERT INTO users (id, roles)
      SELECT i, CASE i WHEN 1 THEN 4 WHEN 2 THEN 8 ELSE i % 4 END FROM generate_series(1, 20000) i`;

    const drafted = await draft(SCHEMA);
    const column = '"is_editor" BOOLEAN NOT NULL';
    assert.ok(drafted.includes(column), drafted);
    await apply(drafted.replace(column, roles.generatedColumn("editor", { name: "is_editor" })));
    assert.match(await draft(SCHEMA), /^-- This is an empty migration/);

    await prisma.user.create({ data: { id: 0, roles: roles.encode(Role.of("admin")) } });
    await prisma.user.update({ where: { id: 1 }, data: { roles: roles.encode(Role.of("writer")) } });
    await assert.rejects(
      prisma.user.update({ where: { id: 3 }, data: { isEditor: true } }),
      /only be updated to DEFAULT/,
    );
    await prisma.$executeRaw`ANALYZE users`;

    const queries = [];
    prisma.$on("query", (event) => queries.push(event));
    const editors = await prisma.user.findMany({ where: { isEditor: true } });
    assert.deepEqual(editors.map(({ id }) => id).sort(), [0, 2]);
    const [{ query, params }] = queries;
    const plan = await prisma.$queryRawUnsafe(`EXPLAIN ${query}`, ...JSON.parse(params));
    assert.match(JSON.stringify(plan), /users_is_editor_idx/);
  } finally {
    await prisma.$disconnect();
    await pool.end();
    await stop();
  }
});
