// Private PostgreSQL and MariaDB servers, on sockets in a temporary folder and on no network.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import mysql from "mysql2/promise";
import pg from "pg";
import { findProgram } from "./files.ts";
import { asNobody, NOBODY, runCommand } from "./programs.ts";

const debian = "/usr/lib/postgresql";
const postgresFolders = existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, "bin")) : [];

async function start({ initialise, serve, signal, settings, ping }) {
  const folder = mkdtempSync(join(tmpdir(), "modebits-db-"));
  // Neither server should run as root.
  const prefix = process.getuid() === 0 ? asNobody : [];
  if (prefix.length > 0) chownSync(folder, NOBODY, NOBODY);
  const { status, stderr } = runCommand([...prefix, ...initialise(folder)], [], { cwd: folder });
  assert.equal(status, 0, stderr);

  const child = spawn("sh", ["-c", 'exec "$@" >log 2>&1', "sh", ...prefix, ...serve(folder)], {
    cwd: folder,
    stdio: "ignore",
  });
  const exited = new Promise((resolve) => child.once("exit", resolve));
  process.once("exit", () => child.kill(signal));
  const stop = async () => {
    child.kill(signal);
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  for (let tries = 0; tries < 600 && child.exitCode === null; tries++) {
    try {
      await ping(settings(folder));
      return { settings: settings(folder), stop };
    } catch {
      await sleep(100);
    }
  }
  const log = readFileSync(join(folder, "log"), "utf8");
  await stop();
  assert.fail(`The server did not start:\n${log}`);
}

const [initdb, postgres] = ["initdb", "postgres"].map((name) => findProgram(name, postgresFolders));
export const withoutPostgres = initdb && postgres ? undefined : "a PostgreSQL server";

export function startPostgres() {
  return start({
    initialise: (folder) => [
      initdb,
      "-D",
      `${folder}/data`,
      "-U",
      "test",
      "-A",
      "trust",
      "-E",
      "UTF8",
      "--locale=C",
      "--no-sync",
    ],
    serve: (folder) => [
      postgres,
      "-D",
      `${folder}/data`,
      "-k",
      folder,
      "-p",
      "5432",
      "-c",
      "listen_addresses=",
      "-c",
      "fsync=off",
    ],
    signal: "SIGINT",
    settings: (folder) => ({ host: folder, port: 5432, user: "test", database: "postgres", ssl: false }),
    async ping(settings) {
      const client = new pg.Client(settings);
      await client.connect();
      await client.end();
    },
  });
}

const [installDb, mariadbd] = ["mariadb-install-db", "mariadbd"].map((name) => findProgram(name, ["/usr/sbin"]));
export const withoutMariadb = installDb && mariadbd ? undefined : "a MariaDB server";

export function startMariadb() {
  const common = (folder) => [
    "--no-defaults",
    `--datadir=${folder}/data`,
    "--innodb-log-file-size=16M",
    "--innodb-flush-log-at-trx-commit=0",
  ];
  return start({
    initialise: (folder) => [installDb, ...common(folder), "--auth-root-authentication-method=normal"],
    serve: (folder) => [
      mariadbd,
      ...common(folder),
      `--socket=${folder}/socket`,
      "--skip-networking",
      "--character-set-server=utf8mb4",
    ],
    signal: "SIGTERM",
    settings: (folder) => ({ socketPath: `${folder}/socket`, user: "root", database: "test" }),
    ping: async (settings) => await (await mysql.createConnection(settings)).end(),
  });
}
