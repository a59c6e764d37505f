// One suite for the recipes for Express and NestJS, each over HTTP on loopback and with its real database.
import assert from "node:assert/strict";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { after } from "node:test";
import { NestFactory } from "@nestjs/core";
import mongoose from "mongoose";
import pg from "pg";
import { makeApp } from "../../docs/examples/express.ts";
import { makeModule } from "../../docs/examples/nestjs.ts";
import { post } from "../support/forms.ts";
import { startCluster, withoutMongodb } from "../support/mongodb.ts";
import { startPostgres, withoutPostgres } from "../support/servers.ts";
import { testUnless } from "../support/test.ts";

const [READ, EDIT, SHARE, ADMIN, NEWER] = [1, 2, 4, 8, 16];

/** In the tests, this header stands in for a login. */
const signedIn = (request) => request.get("x-user");

async function startExpress() {
  const cluster = await startCluster();
  const connection = await mongoose.createConnection(cluster.url).asPromise();
  const server = makeApp(connection, signedIn).listen(0, "127.0.0.1");
  await once(server, "listening");
  const users = connection.collection("users");
  const { ObjectId } = mongoose.Types;
  return {
    server,
    newId: () => `${new ObjectId()}`,
    write: (id, may) => users.updateOne({ _id: new ObjectId(id) }, { $set: { may } }, { upsert: true }),
    read: async (id) => (await users.findOne({ _id: new ObjectId(id) })).may,
    async stop() {
      server.close();
      await connection.close();
      await cluster.stop();
    },
  };
}

async function startNest() {
  const database = await startPostgres();
  const pool = new pg.Pool(database.settings);
  await pool.query("CREATE TABLE users (id uuid PRIMARY KEY, may integer NOT NULL)");
  const app = await NestFactory.create(makeModule(pool), { logger: ["error"], abortOnError: false });
  app.use((request, _, next) => {
    request.userId = signedIn(request);
    next();
  });
  return {
    server: await app.listen(0, "127.0.0.1"),
    newId: () => randomUUID(),
    write: (id, may) =>
      pool.query("INSERT INTO users VALUES ($1, $2) ON CONFLICT (id) DO UPDATE SET may = $2", [id, may]),
    read: async (id) => (await pool.query("SELECT may FROM users WHERE id = $1", [id])).rows[0].may,
    async stop() {
      await app.close();
      // The pool does not wait for its connections to close, so they may still hear the server stop.
      await pool.on("error", () => {}).end();
      await database.stop();
    },
  };
}

function clientOf({ server, newId, write, read }) {
  const send = (user, path, { headers = {}, ...init } = {}) =>
    fetch(`http://127.0.0.1:${server.address().port}${path}`, {
      ...init,
      redirect: "manual",
      headers: { ...headers, ...(user && { "x-user": user }) },
    });
  const statusOf = async (...args) => (await send(...args)).status;
  return {
    ...{ newId, write, read, send, statusOf },
    async userWith(may) {
      const id = newId();
      await write(id, may);
      return id;
    },
    postForm: (user, id, before, boxes, headers = {}) =>
      statusOf(user, `/users/${id}/may`, { method: "POST", body: post("may", before, boxes), headers }),
    patch: (user, id, patch) =>
      statusOf(user, `/users/${id}/may`, {
        method: "PATCH",
        body: JSON.stringify(patch),
        headers: { "content-type": "application/json" },
      }),
  };
}

for (const [name, missing, start] of [
  ["Express", withoutMongodb, startExpress],
  ["NestJS", withoutPostgres, startNest],
]) {
  let starting = null;
  after(async () => await (await starting)?.stop(), { timeout: 60_000 });
  const test = (title, body) =>
    testUnless(missing, `${name}: ${title}`, async () => {
      starting ??= start();
      await body(clientOf(await starting));
    });

  test("a route is open to those who hold or imply its flag", async ({ userWith, newId, statusOf }) => {
    const users = [...(await Promise.all([EDIT, ADMIN, READ | SHARE, 0].map(userWith))), newId(), undefined];
    assert.deepEqual(await Promise.all(users.map((user) => statusOf(user, "/drafts"))), [200, 200, 403, 403, 403, 403]);
  });

  test("a person grants and revokes only what they hold", async ({ userWith, send, postForm, patch, read }) => {
    const [reader, editor, admin] = await Promise.all([READ, EDIT, ADMIN].map(userWith));
    const page = await (await send(editor, `/users/${admin}/may`)).text();
    assert.deepEqual(page.match(/(?<=value=")[^"]*"( checked)?/g), [
      'read,edit"',
      '"',
      'read" checked',
      'edit" checked',
    ]);

    const byForm = (user, id, change) => {
      const named = (wanted) => Object.keys(change).filter((flag) => change[flag] === wanted);
      return postForm(user, id, named(false).join(), named(true));
    };
    for (const [change, saved] of [
      [byForm, 303],
      [patch, 204],
    ]) {
      for (const [user, from, wanted, to] of [
        [editor, NEWER, { edit: true }, NEWER | EDIT],
        [editor, EDIT | SHARE, { edit: false }, READ | SHARE],
        [reader, READ, { read: false }, 0],
        [admin, ADMIN, { edit: false }, READ | SHARE],
        [reader, 0, { edit: true }],
        [admin, 0, { all: true }],
        [editor, SHARE, { share: false }],
        [reader, ADMIN, { read: false }],
        [reader, EDIT, { read: false }],
      ]) {
        const id = await userWith(from);
        assert.deepEqual(
          [await change(user, id, wanted), await read(id)],
          to === undefined ? [400, from] : [saved, to],
        );
      }
    }
  });

  test("bad requests are refused, and change nothing", async ({ userWith, newId, statusOf, postForm, patch, read }) => {
    const [admin, id] = await Promise.all([ADMIN, READ].map(userWith));
    const statuses = [
      await postForm(admin, id, "", ["admin"], { "sec-fetch-site": "cross-site" }),
      await patch(undefined, id, { admin: true }),
      await patch(admin, newId(), { admin: true }),
      await patch(admin, id, { admin: "false" }),
      await patch(admin, id, ["admin"]),
      await statusOf(admin, `/users/${id}/may`, { method: "POST", body: new URLSearchParams("may=admin") }),
      await statusOf(admin, `/users/${id}/may`, { method: "POST" }),
    ];
    assert.deepEqual([statuses, await read(id)], [[403, 403, 404, 400, 400, 400, 400], READ]);
    assert.ok([400, 404].includes(await patch(admin, "no-id", { admin: true })));
  });

  test("changes at the same time lose nothing, and strip no new admin", async ({ userWith, patch, read }) => {
    const [reader, admin] = await Promise.all([READ, ADMIN].map(userWith));
    for (let round = 0; round < 40; round++) {
      const id = await userWith(READ);
      await Promise.all([
        patch(admin, id, { admin: true }),
        patch(reader, id, { read: false }),
        patch(admin, id, { share: true }),
      ]);
      assert.equal((await read(id)) & ~READ, ADMIN | SHARE);
    }
  });
}
