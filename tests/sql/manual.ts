// The manual's pages that talk to a server find it through the environment, as an application would.
import process from "node:process";
import { examples, runExample } from "../support/examples.ts";

const ENVIRONMENTS = {
  postgres: ({ host, port, user, database }) => ({
    PGHOST: host,
    PGPORT: `${port}`,
    PGUSER: user,
    PGDATABASE: database,
  }),
  mysql: ({ socketPath }) => ({ MYSQL_UNIX_PORT: socketPath }),
};

export function manual(test, dialect) {
  for (const { name, path } of examples.filter(({ needs }) => needs === dialect)) {
    test(`the example in ${name} runs`, async (db) => {
      await db.query("DROP TABLE IF EXISTS users");
      Object.assign(process.env, ENVIRONMENTS[dialect](db.settings));
      await runExample(path);
    });
  }
}
