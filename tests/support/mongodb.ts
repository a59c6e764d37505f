// A private sharded MongoDB on loopback: a config server, two shards and mongos.
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { MongoClient } from "mongodb";
import { project } from "./files.ts";
import { start } from "./servers.ts";

const programs = join(project, ".programs/mongodb/bin");
export const withoutMongodb = existsSync(join(programs, "mongos")) ? undefined : "MongoDB with mongos";

async function freePort() {
  const server = createServer();
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts one process, and waits until `prepare` succeeds on it. */
async function startProcess(program, options, prepare) {
  const host = `127.0.0.1:${await freePort()}`;
  const network = ["--bind_ip", "127.0.0.1", "--port", host.split(":")[1], "--nounixsocket"];
  return await start({
    mayBeRoot: true,
    initialise: () => ["true"],
    serve: (folder) => [join(programs, program), ...network, ...options(folder)],
    signal: "SIGKILL",
    settings: () => host,
    async ping() {
      const client = await MongoClient.connect(`mongodb://${host}`, {
        directConnection: true,
        serverSelectionTimeoutMS: 200,
      });
      try {
        await prepare(client.db("admin"), host);
      } finally {
        await client.close();
      }
    },
  });
}

function startReplicaSet(name, role) {
  const options = (folder) => [role, "--replSet", name, "--dbpath", folder, "--wiredTigerCacheSizeGB", "0.25"];
  return startProcess("mongod", options, async (admin, host) => {
    const { setName, isWritablePrimary } = await admin.command({ hello: 1 });
    if (!setName) await admin.command({ replSetInitiate: { _id: name, members: [{ _id: 0, host }] } });
    if (!isWritablePrimary) throw new Error("It is not the primary yet");
  });
}

export async function startCluster() {
  const servers = await Promise.all([
    startReplicaSet("config", "--configsvr"),
    ...["a", "b"].map((name) => startReplicaSet(name, "--shardsvr")),
  ]);
  const [config, a, b] = servers.map(({ settings }) => settings);
  const router = await startProcess(
    "mongos",
    () => ["--configdb", `config/${config}`],
    async (admin) => {
      for (const addShard of [`a/${a}`, `b/${b}`]) await admin.command({ addShard });
    },
  );
  return {
    // With the default, each write would wait for the journal to reach the disk.
    url: `mongodb://${router.settings}/test?w=1`,
    stop: () => Promise.all([router, ...servers].map(({ stop }) => stop())),
  };
}
