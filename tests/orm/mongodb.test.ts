// The agreement of filters and updates with the in-memory operators, through mongos.
import assert from "node:assert/strict";
import process from "node:process";
import { after, test } from "node:test";
import { Crud, defineBigFlags, defineFlags, defineHierarchy } from "modebits";
import { flagField } from "modebits/mongodb";
import { Binary, Decimal128, Double, Int32, Long, MongoClient, ObjectId, UUID } from "mongodb";
import mongoose from "mongoose";
import { trustFilter } from "../../docs/examples/mongoose-trust.ts";
import { arbitraryCase, sampleCases } from "../sql/cases.ts";
import { examples, runExample } from "../support/examples.ts";
import { startCluster, withoutMongodb } from "../support/mongodb.ts";
import { refuses, testUnless } from "../support/test.ts";

let starting = null;
after(async () => await (await starting)?.stop(), { timeout: 60_000 });

/** Registers a test that gets an empty collection, which lies on both shards. */
function onCluster(title, body) {
  testUnless(withoutMongodb, title, async () => {
    starting ??= startCluster();
    const { url } = await starting;
    const client = await MongoClient.connect(url);
    try {
      await client.db("admin").command({ shardCollection: "test.users", key: { _id: "hashed" } });
      await client.db().collection("users").deleteMany({});
      await body(client.db().collection("users"), url);
    } finally {
      await client.close();
    }
  });
}

const path = "account.roles";

/** In order, mongos would send the documents to the two shards one by one. */
const UNORDERED = { ordered: false };

/** Every way to store a value: as `encode` does, and as each type of number that holds it. */
function spellingsOf(F, field, value) {
  if (value === null) return [{}, { account: null }, { account: {} }, { account: { roles: null } }];
  const bits = BigInt(value);
  const cells = [field.encode(value), Long.fromBigInt(BigInt.asIntN(64, bits))];
  if (bits < 2n ** 53n) cells.push(new Double(Number(bits)));
  if (bits < 2n ** 31n || typeof F.all === "number") cells.push(new Int32(Number(BigInt.asIntN(32, bits))));
  return cells.map((roles) => ({ account: { roles, other: 1 } }));
}

const CLIENTS = {
  "the driver": async (users) => ({
    find: (filter) => users.find(filter).sort({ _id: 1 }).toArray(),
    update: (pipeline) => users.updateMany({}, pipeline),
  }),
  async Mongoose(_, connection, F, width) {
    const account = () => ({
      roles: typeof F.all === "bigint" ? BigInt : width === 31 ? mongoose.Schema.Types.Int32 : Number,
    });
    const schema = new mongoose.Schema({
      _id: Number,
      account: account(),
      memberships: [{ _id: false, tenant: Number, account: account() }],
    });
    const User = connection.model("User", schema, "users", { overwriteModels: true });
    return {
      find: (filter) => User.find(filter).sort({ _id: 1 }),
      update: (pipeline) => User.updateMany({}, pipeline, { updatePipeline: true }),
    };
  },
};

/** Where the field may be: how to reach it, a document that has it there, and the part of a document that holds it. */
const PLACES = {
  "in a document": { reach: (field) => field, wrap: (document) => document, unwrap: (document) => document },
  "within an array": {
    reach: (field) => field.within("memberships", { tenant: 7 }),
    wrap: (document, field, F) => ({
      memberships: [
        { tenant: 6, account: { roles: field.encode(F.all) } },
        { tenant: 7, ...document },
        { tenant: 8, account: { roles: field.encode(F.none) } },
      ],
    }),
    unwrap({ memberships }, field, F) {
      const others = [memberships[0], memberships[2]].map(({ account }) => field.decode(account.roles));
      assert.deepEqual(others, [F.all, F.none]);
      return memberships[1];
    },
  },
};

const SETTINGS = Object.entries(CLIENTS).flatMap((client) => Object.entries(PLACES).map((place) => [client, place]));

for (const [turn, [[name, open], [where, { reach, wrap, unwrap }]]] of SETTINGS.entries()) {
  onCluster(
    `through ${name}, each filter and update ${where} agrees with its operator, on every type of cell`,
    async (users, url) => {
      const connection = await mongoose.createConnection(url, { autoIndex: false, autoCreate: false }).asPromise();
      try {
        for (const width of [31, 32, 63, 64]) {
          // A negative cell is a value only if a flag is its sign.
          const hasSign = ({ F }) => width % 2 === 1 || BigInt(F.all) >> BigInt(width - 1);
          for (const { F, rows, inputs, patch } of sampleCases(arbitraryCase(width).filter(hasSign), 1, turn + width)) {
            const field = reach(flagField(F, { path }));
            const stored = rows.flatMap((value) =>
              spellingsOf(F, field, value).map((document) => [value ?? F.none, document]),
            );
            const reset = async () => {
              await users.deleteMany({});
              await users.insertMany(
                stored.map(([, document], _id) => ({ _id, ...wrap(document, field, F) })),
                UNORDERED,
              );
            };
            const { find, update } = await open(users, connection, F, width);
            const selects = async (filter, holds) =>
              assert.deepEqual(
                (await find(filter)).map(({ _id }) => _id),
                [...stored.keys()].filter((id) => holds(stored[id][0])),
              );
            const gives = async (pipeline, change) => {
              await reset();
              await update(pipeline);
              assert.deepEqual(
                (await find({})).map((found) => field.decode(unwrap(found, field, F).account.roles)),
                stored.map(([value]) => change(value)),
              );
            };

            await reset();
            await selects(field.isEmpty(), F.isEmpty);
            for (const input of [...inputs, [], "all", rows[3]]) {
              for (const verb of ["has", "hasAny", "hasNone"])
                await selects(field[verb](input), (value) => F[verb](value, input));
              await selects(field.equals(input), (value) => F.equals(value, F.of(input)));
            }
            for (const name of F.names.slice(0, 3))
              await selects(field.has([name, F.names.at(-1)]), (value) => F.has(value, [name, F.names.at(-1)]));
            await gives(field.set(patch), (value) => F.set(value, patch));
            for (const input of [inputs[0], "all"]) {
              for (const verb of ["add", "remove", "toggle"])
                await gives(field[verb](input), (value) => F[verb](value, input));
            }
          }
        }
        const { shards } = (await users.find({}).explain()).queryPlanner.winningPlan;
        assert.equal(shards.length, 2);
      } finally {
        await connection.close();
      }
    },
  );
}

onCluster("a long is read whole on either side of 2^53, where the driver stops giving numbers", async (users) => {
  const F = defineBigFlags(64);
  const field = flagField(F, { path: "roles" });
  const edges = [2n ** 53n, 2n ** 64n - 2n ** 53n];
  const values = edges.flatMap((edge) => [edge - 1n, edge, edge + 1n]).map((bits) => F.fromBits(bits));
  await users.insertMany(values.map((value, _id) => ({ _id, roles: field.encode(value) })));
  for (const options of [{}, { useBigInt64: true }, { promoteLongs: false }, { promoteValues: false }]) {
    const found = await users.find({}, options).sort({ _id: 1 }).toArray();
    assert.deepEqual(
      found.map(({ roles }) => field.decode(roles)),
      values,
    );
  }
  for (const double of [2 ** 53 + 2, -(2 ** 53) - 2, new Double(2 ** 53)])
    refuses(() => field.decode(double), "PRECISION_LOST");
});

onCluster("a cell that is no integer is never matched or changed", async (users) => {
  const cells = [
    5.5,
    Number.NaN,
    Number.POSITIVE_INFINITY,
    1e300,
    -1,
    "5",
    true,
    [5],
    [],
    [null],
    { a: 5 },
    new Date(5),
    new Binary(Uint8Array.of(5)),
    new Decimal128("5"),
  ];
  const documents = [
    ...cells.map((roles) => ({ account: { roles } })),
    { account: [{ roles: 5 }] },
    { account: [] },
    { account: { roles: new Double(2 ** 60) } },
  ];
  await users.insertMany([...documents, { account: "text" }].map((document, _id) => ({ _id, ...document })));
  const all = () => users.find({}).sort({ _id: 1 }).toArray();
  const before = await all();
  for (const F of [Crud, defineBigFlags(Crud.names)]) {
    const field = flagField(F, { path });
    const filters = [[], "read", "destroy", ["read", "update"]].flatMap((input) =>
      ["has", "hasAny", "hasNone", "equals"].map((verb) => field[verb](input)),
    );
    assert.deepEqual(await users.find({ _id: { $lt: documents.length }, $or: filters }).toArray(), []);
    for (const verb of ["add", "remove", "toggle"])
      assert.equal((await users.updateMany({}, field[verb]("all"))).modifiedCount, 0);
    for (const cell of cells) assert.throws(() => field.decode(cell), { name: "ModebitsError" });
  }
  assert.deepEqual(await all(), before);
});

onCluster("within touches only the elements that equal its values, which stay literals", async (users) => {
  const [id, uuid] = [new ObjectId(), new UUID()];
  const tenants = [7, "7", "$tenant", true, id, uuid, 2n ** 60n];
  const odd = [null, 5, [{ tenant: 7, may: 1 }], { tenant: [7], may: 1 }, { may: 1 }, { tenant: 7, may: "1" }];
  const documents = [
    { _id: 1, of: { list: [...tenants.map((tenant) => ({ tenant, may: 1 })), ...odd] } },
    { _id: 2, of: { list: odd } },
    { _id: 3, of: { list: { tenant: 7, may: 1 } } },
    { _id: 4, of: [{ list: [{ tenant: 7, may: 1 }] }] },
    { _id: 5, of: { list: [] } },
    { _id: 6 },
  ];
  await users.insertMany(documents);
  const all = () => users.find({}).sort({ _id: 1 }).toArray();
  const expected = await all();
  for (const [index, tenant] of tenants.entries()) {
    const may = flagField(Crud, { path: "may" }).within("of.list", { tenant });
    for (const filter of [may.has("read"), may.hasNone("update")]) {
      assert.deepEqual(await users.distinct("_id", filter), [1]);
    }
    await users.updateMany({}, may.remove("read"));
    expected[0].of.list[index].may = 0;
    assert.deepEqual(await all(), expected);
  }
});

onCluster("within nests, takes dotted and several fields, and with none takes every element", async (users) => {
  const teams = () => [1, 2].map((id) => ({ team: { id }, active: true, may: 0 }));
  await users.insertOne({ _id: 1, orgs: [1, 2].map((id) => ({ id, teams: teams() })) });
  const field = flagField(Crud, { path: "may" });
  const one = field.within("teams", { "team.id": 2, active: true }).within("orgs", { id: 1 });
  const every = field.within("teams", {}).within("orgs", {});
  await users.updateMany({}, [...one.add("update"), ...every.add("read")]);
  const { orgs } = await users.findOne(one.has(["read", "update"]));
  assert.deepEqual(
    orgs.flatMap(({ teams }) => teams.map(({ may }) => may)),
    [1, 5, 1, 1],
  );
  assert.equal(await users.findOne(field.within("teams", {}).within("orgs", { id: 2 }).has("update")), null);
});

onCluster(
  "a filter keeps the caller's $or and $and beside it, and can pass Mongoose's sanitizer",
  async (users, url) => {
    const F = defineBigFlags({ low: 1n, top: 2n ** 63n });
    const cells = [null, 0n, 1n, -(2n ** 63n)];
    await users.insertMany([1, 2].flatMap((tenant) => cells.map((may) => ({ tenant, may, list: [{ may }] }))));
    const connection = await mongoose.createConnection(url, { autoIndex: false, autoCreate: false }).asPromise();
    const schema = new mongoose.Schema({ tenant: Number, may: BigInt, list: [{ may: BigInt }] });
    const User = connection.model("User", schema, "users");
    const plain = flagField(F, { path: "may" });
    try {
      for (const field of [plain, plain.within("list", {})]) {
        for (const filter of [field.isEmpty(), field.has([]), field.hasAny("all"), field.hasNone("top")]) {
          const expected = await users.countDocuments({ $and: [{ tenant: 1 }, filter] });
          assert.ok(expected > 0);
          for (const theirs of [{ $or: [{ tenant: 1 }] }, { $and: [{ tenant: 1 }] }]) {
            assert.equal(await users.countDocuments({ ...theirs, ...filter }), expected);
            assert.equal(await users.countDocuments({ ...filter, ...theirs }), expected);
          }
          assert.throws(() => filter.$and.push({ tenant: 1 }), TypeError);
          assert.equal(
            await users.countDocuments(Object.assign(field.has([]), { $and: [{ tenant: 1 }] })),
            cells.length,
          );
          const sanitized = (query) => User.countDocuments(query).setOptions({ sanitizeFilter: true });
          if (field === plain) await assert.rejects(sanitized(filter));
          else assert.equal(await sanitized(filter), 0);
          assert.equal(await sanitized({ tenant: 1, ...trustFilter(filter) }), expected);
          await assert.rejects(sanitized({ tenant: { $ne: 1 }, ...trustFilter(filter) }));
        }
      }
    } finally {
      await connection.close();
    }
  },
);

/** Runs `body` with a Mongoose model of the collection. */
async function withModel(url, fields, body) {
  const connection = await mongoose.createConnection(url, { autoIndex: false, autoCreate: false }).asPromise();
  try {
    await body(connection.model("User", new mongoose.Schema(fields), "users"));
  } finally {
    await connection.close();
  }
}

const May = defineHierarchy(defineFlags(["read", "comment", "edit", "share"]), {
  edit: ["comment"],
  comment: ["read"],
  share: ["read"],
});

onCluster("with a hierarchy, each filter and update agrees with memory for every value and input", async (users) => {
  const field = flagField(May, { path: "may" });
  const values = [...Array(16).keys()];
  await users.insertMany(
    values.map((may) => ({ _id: may, may })),
    UNORDERED,
  );
  for (const input of values) {
    for (const verb of ["has", "hasAny", "hasNone"])
      assert.deepEqual(
        (await users.distinct("_id", field[verb](input))).sort((a, b) => a - b),
        values.filter((value) => May[verb](value, input)),
      );
    const patch = Object.fromEntries(May.toNames(input).map((name, index) => [name, (index + input) % 2 === 0]));
    for (const [verb, argument] of [
      ["remove", input],
      ["toggle", input],
      ["set", patch],
    ]) {
      const changed = await users.aggregate([...field[verb](argument), { $sort: { _id: 1 } }]).toArray();
      assert.deepEqual(
        changed.map(({ may }) => may),
        values.map((value) => May[verb](value, argument)),
      );
    }
  }
});

onCluster("in Mongoose, a chain of two filters keeps both, and their guards", async (users, url) => {
  const cells = [null, 0, 1, 2, 4, 8, 12, -1, "4", [4]];
  await users.insertMany(
    cells.flatMap((may) => [0, 1].map((other) => ({ may, other, list: [{ may }] }))),
    UNORDERED,
  );
  const { Int32 } = mongoose.Schema.Types;
  await withModel(url, { may: Int32, other: Number, list: [{ may: Int32 }] }, async (User) => {
    const [plain, other] = ["may", "other"].map((path) => flagField(May, { path }));
    for (const field of [plain, plain.within("list", {})]) {
      const make = () => [
        field.has("edit"),
        field.has(["comment", "share"]),
        field.hasNone("share"),
        field.isEmpty(),
        field.equals("edit"),
        other.has("read"),
      ];
      const filters = make();
      for (const [a, b] of filters.flatMap((a) => filters.map((b) => [a, b]))) {
        const expected = await users.countDocuments({ $and: [a, b] });
        assert.equal(await User.find(a).where(b).countDocuments(), expected);
      }
      assert.deepEqual(filters, make());
      const [a, b] = make().slice(0, 2).map(trustFilter);
      assert.equal(await User.find(a).where(b).setOptions({ sanitizeFilter: true }).countDocuments(), 2);
    }
  });
});

onCluster(
  "in Mongoose, within finds an element by an id that arrives as text, in an update too",
  async (users, url) => {
    const { ObjectId: Id, UUID: Uuid } = mongoose.Schema.Types;
    const [id, uuid] = [new ObjectId("65f0abcdef0123456789abcd"), new UUID()];
    const cases = [
      [Id, id, new ObjectId(), [`${id}`, `${id}`.toUpperCase()]],
      [Uuid, uuid, new UUID(), [`${uuid}`]],
      [Number, 7, 70, ["7", "07"]],
      [BigInt, 2n ** 60n + 1n, 2n ** 60n, [`${2n ** 60n + 1n}`]],
      [Boolean, false, true, ["false"]],
      [String, `${id}`, `${id}`.toUpperCase(), [id]],
      [String, "7", "07", [7]],
    ];
    for (const [type, stored, another, spellings] of cases) {
      await withModel(url, { list: [{ tenant: type, may: Number }] }, async (User) => {
        for (const tenant of spellings) {
          await users.deleteMany({});
          await users.insertOne({
            list: [
              { tenant: another, may: 1 },
              { tenant: stored, may: 1 },
            ],
          });
          const may = flagField(Crud, { path: "may" }).within("list", { tenant });
          await User.updateMany(may.has("read"), may.remove("read"), { updatePipeline: true });
          assert.deepEqual(
            (await users.findOne()).list.map((element) => element.may),
            [1, 0],
            `${tenant}`,
          );
        }
      });
    }
  },
);

onCluster("eight writers on one document lose nothing, and an int32 stays one", async (users, url) => {
  const F = defineFlags(8);
  const field = flagField(F, { path: "roles" });
  await users.insertOne({ _id: 1, roles: 1 << 20 });
  await Promise.all(
    F.names.map(async (flag) => {
      const client = await MongoClient.connect(url);
      for (let round = 0; round < 21; round++)
        await client.db().collection("users").updateOne({ _id: 1 }, field.toggle(flag));
      await client.close();
    }),
  );
  assert.deepEqual(await users.findOne({ roles: { $type: "int" } }), { _id: 1, roles: (1 << 20) | 0xff });
});

onCluster("a plain index serves has, hasAny and equals of a high flag", async (users) => {
  const field = flagField(Crud, { path });
  await users.insertMany(
    Array.from({ length: 2000 }, (_, _id) => ({ _id, account: { roles: _id % 500 ? _id % 8 : 9 } })),
    UNORDERED,
  );
  await users.createIndex({ [path]: 1 });
  for (const filter of [field.has("destroy"), field.hasAny("destroy"), field.equals(["destroy", "read"])]) {
    const { nReturned, totalDocsExamined } = (await users.find(filter).explain("executionStats")).executionStats;
    assert.deepEqual([nReturned, totalDocsExamined], [4, 4]);
  }
});

for (const example of examples.filter(({ needs }) => needs === "mongodb")) {
  onCluster(`the example in ${example.name} runs`, (_, url) => {
    process.env.MONGODB_URL = url;
    return runExample(example.path);
  });
}

test("bad paths, definitions, inputs and cells are refused", () => {
  for (const bad of [
    "",
    "$where",
    "a.$[]",
    "a..b",
    "a.0",
    "a\0",
    "__proto__",
    undefined,
    { $gt: "" },
    "a.".repeat(200),
  ]) {
    refuses(() => flagField(Crud, { path: bad }), "INVALID_OPTION");
  }
  refuses(() => flagField(defineBigFlags(65), { path }), "TOO_LARGE");
  const field = flagField(Crud, { path });
  refuses(() => field.has("read", "update"), "INVALID_INPUT");
  refuses(() => field.has({ $gt: 0 }), "INVALID_INPUT");
  const forged = JSON.parse('{ "_bsontype": "ObjectId", "toHexString": "", "$ne": null }');
  for (const tenant of [undefined, null, { $ne: null }, forged, [7], /7/, new Date(), Number.NaN, 2n ** 63n]) {
    refuses(() => field.within("list", { tenant }), "INVALID_INPUT", /"tenant" to be a string, a number/);
  }
  for (const match of [undefined, 7, new ObjectId()]) refuses(() => field.within("list", match), "INVALID_INPUT");
  refuses(() => field.within("list.$", {}), "INVALID_OPTION");
  refuses(() => field.within("list", { $where: "true" }), "INVALID_OPTION");
  refuses(() => field.encode("read"), "INVALID_INPUT");
  refuses(() => field.decode(2 ** 60), "PRECISION_LOST");
  assert.deepEqual([new Int32(5), new Double(5), Long.fromInt(5), 5n].map(field.decode), [5, 5, 5, 5]);
});
