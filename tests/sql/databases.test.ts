// One suite, run against each real database. It is one file so that each server starts once.
import { after } from "node:test";
import { drizzleSuite } from "../orm/drizzle.ts";
import { drizzleAgreement } from "../orm/drizzle-agreement.ts";
import { drizzlePolicy } from "../orm/drizzle-policy.ts";
import { kyselySuite } from "../orm/kysely.ts";
import { layersSuite } from "../orm/layers.ts";
import { DATABASES } from "../support/databases.ts";
import { testUnless } from "../support/test.ts";
import { agreement } from "./agreement.ts";
import { deploy } from "./deploy.ts";
import { indexes } from "./indexes.ts";
import { manual } from "./manual.ts";
import { names } from "./names.ts";
import { operands } from "./operands.ts";
import { overrides } from "./overrides.ts";
import { schemaWork } from "./schema-work.ts";
import { storage } from "./storage.ts";

const SUITES = [
  agreement,
  operands,
  overrides,
  names,
  schemaWork,
  storage,
  indexes,
  drizzleSuite,
  drizzleAgreement,
  drizzlePolicy,
  kyselySuite,
  layersSuite,
  deploy,
  manual,
];

for (const database of DATABASES) {
  const { name, dialect, missing } = database;
  let starting = null;

  /** Registers a test that gets a connection, and can ask for more. */
  const test = (title, body) =>
    testUnless(missing, `${name}: ${title}`, async () => {
      starting ??= database.start();
      const { settings } = await starting;
      const connections = [];
      const connect = async (options) => {
        const connection = await database.connect(settings, options);
        connections.push(connection);
        return { ...connection, name, settings, connect };
      };
      try {
        await body(await connect());
      } finally {
        for (const connection of connections) await connection.close();
      }
    });

  for (const suite of SUITES) suite(test, dialect);
  after(async () => await (await starting)?.stop(), { timeout: 60_000 });
}
