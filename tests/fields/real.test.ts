// Integers that real systems made.
import assert from "node:assert/strict";
import { createSocket } from "node:dgram";
import { Resolver } from "node:dns/promises";
import { once } from "node:events";
import { closeSync, constants, lstatSync, openSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { defineFields, defineFlags, flagsFromEnum, Mode } from "modebits";
import { execute, inFolder, makeFile, withoutGnu } from "../support/files.ts";
import { withoutDescriptors, withoutRoot } from "../support/programs.ts";
import { slowTest, testUnless } from "../support/test.ts";

slowTest(
  "a DNS header that the runtime's resolver sends is read, and one that is written is understood by it",
  async () => {
    const Options = defineFlags([
      "checkingDisabled",
      "authentic",
      null,
      "recursionAvailable",
      "recursionDesired",
      "truncated",
      "authoritative",
    ]);
    const Header = defineFields({
      response: { bit: 15 },
      opcode: { mask: 0x7800, values: { query: 0, status: 2, notify: 4 } },
      options: { flags: Options, shift: 4 },
      rcode: { mask: 0xf, values: { noError: 0, nameError: 3 } },
    });
    const server = createSocket("udp4");
    const queries = [];
    server.on("message", (packet, { port, address }) => {
      const header = Header.fromBits(packet.readUInt16BE(2));
      queries.push(Header.toRecord(header));
      const options = Options.add(Header.get(header, "options"), "recursionAvailable");
      packet.writeUInt16BE(
        Header.set(header, { response: true, options, rcode: queries.length === 1 ? "nameError" : "noError" }),
        2,
      );
      server.send(packet, port, address);
    });
    await once(server.bind(0, "127.0.0.1"), "listening");
    try {
      const resolver = new Resolver();
      resolver.setServers([`127.0.0.1:${server.address().port}`]);
      await assert.rejects(resolver.resolve4("example.test."), { code: "ENOTFOUND" });
      const [{ options, ...rest }] = queries;
      assert.deepEqual(
        [rest, Options.has(options, "recursionDesired")],
        [{ response: false, opcode: "query", rcode: "noError" }, true],
      );
    } finally {
      server.close();
    }
  },
);

testUnless(withoutRoot ?? withoutGnu, "st_mode of every type of file", () =>
  inFolder(async (cwd) => {
    const values = {
      fifo: 1,
      "character-device": 2,
      directory: 4,
      "block-device": 6,
      file: 8,
      symlink: 10,
      socket: 12,
    };
    const Stat = defineFields({ type: { mask: constants.S_IFMT, values }, mode: { flags: Mode } });
    // The devices are only names: nothing opens them.
    const script =
      ": >file; chmod 4751 file; mkdir directory; ln -s file symlink; mkfifo fifo; mknod block-device b 0 0; mknod character-device c 0 1";
    assert.equal(execute("sh", ["-ec", script], { cwd }).stderr, "");
    const server = createServer();
    await once(server.listen(join(cwd, "socket")), "listening");
    try {
      for (const type of Object.keys(values)) {
        const mode = Number.parseInt(execute("stat", ["-c", "%a", type], { cwd }).stdout, 8);
        assert.deepEqual(Stat.toRecord(Stat.fromBits(lstatSync(join(cwd, type)).mode)), { type, mode });
      }
    } finally {
      server.close();
    }
  }),
);

testUnless(withoutDescriptors, "flags for open(2) come back from the kernel as they were set", () =>
  inFolder((folder) => {
    const { O_RDONLY, O_WRONLY, O_RDWR, O_APPEND, O_NONBLOCK, O_DSYNC, O_SYNC } = constants;
    const Options = flagsFromEnum({ O_APPEND, O_NONBLOCK, O_DSYNC, O_SYNC }, { notFlags: ["O_SYNC"] });
    const Open = defineFields({
      access: { mask: 3, values: { O_RDONLY, O_WRONLY, O_RDWR } },
      options: { flags: Options },
    });
    const path = makeFile(join(folder, "f"), 0o600);
    for (const [access, options] of [
      ["O_RDONLY", "O_NONBLOCK"],
      ["O_WRONLY", "O_APPEND"],
      ["O_RDWR", "O_SYNC"],
    ]) {
      const flags = Open.of({ access, options });
      assert.equal(flags, constants[access] | constants[options]);
      const descriptor = openSync(path, flags);
      const [, octal] = /^flags:\s*(\d+)/m.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, "utf8"));
      closeSync(descriptor);
      const reported = Open.fromBits(`0o${octal}`, { unknown: "keep" });
      assert.deepEqual(Open.toRecord(reported), { access, options: constants[options] });
    }
  }),
);
