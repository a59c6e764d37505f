// Private PostgreSQL, MariaDB and MySQL servers, on sockets in a temporary folder and on no network.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { chownSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import mysql from "mysql2/promise";
import pg from "pg";
import { findProgram, project } from "./files.ts";
import { asNobody, NOBODY, runCommand } from "./programs.ts";

const debian = "/usr/lib/postgresql";
const postgresFolders = existsSync(debian) ? readdirSync(debian).map((version) => join(debian, version, "bin")) : [];

export async function start({ initialise, serve, signal, settings, ping, mayBeRoot = false }) {
  const folder = mkdtempSync(join(tmpdir(), "modebits-db-"));
  // An ordinary user may have no way to the programs that are inside the project.
  const prefix = process.getuid() === 0 && !mayBeRoot ? asNobody : [];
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
      "-c",
      "jit=off",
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

const mysqld = join(project, ".programs/mysql/bin/mysqld");
export const withoutMysql = existsSync(mysqld) ? undefined : "a MySQL server";

export function startMysql() {
  const common = (folder) => [
    ...[mysqld, "--no-defaults", `--datadir=${folder}/data`, `--user=${userInfo().username}`],
    ...["--innodb-flush-log-at-trx-commit=0", "--innodb-flush-method=nosync", "--innodb-doublewrite=OFF"],
    ...["--innodb-redo-log-capacity=16M", "--skip-log-bin", "--performance-schema=OFF"],
  ];
  return start({
    mayBeRoot: true,
    initialise: (folder) => [...common(folder), "--initialize-insecure"],
    serve: (folder) => [...common(folder), `--socket=${folder}/socket`, "--skip-networking", "--mysqlx=OFF"],
    signal: "SIGKILL",
    settings: (folder) => ({ socketPath: `${folder}/socket`, user: "root", database: "test" }),
    async ping({ database, ...settings }) {
      const connection = await mysql.createConnection(settings);
      await connection.query(`CREATE DATABASE ${database}`);
      await connection.end();
    },
  });
}
