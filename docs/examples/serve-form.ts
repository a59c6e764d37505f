// npx bun docs/examples/serve-form.ts
import type { AddressInfo } from "node:net";
import { rolesServer } from "./roles-form.ts";
import { openSqlite } from "./sqlite.ts";

const server = rolesServer(await openSqlite()).listen(0, "127.0.0.1", () => {
  console.log(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
});
