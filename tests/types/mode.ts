import { statSync } from "node:fs";
import { Mode, Rights, type Special } from "modebits";
import { chmod, chmodSync, chmodTree, readMode } from "modebits/fs";
import { expectType } from "./expect.ts";

declare const computed: number;
declare const text: string;
const mode = Mode.fromBits(0o644);
expectType<Mode>()(mode);
expectType<Rights>()(Mode.user(mode));
expectType<Special>()(Mode.special(mode));
expectType<Promise<Mode>>()(readMode(new URL("file:///f")));
Mode.fromBits(computed);
Mode.fromBits(0o764);
Mode.fromStat(statSync("f"));
Mode.fromStat(statSync("f", { bigint: true }));
Mode.fromStat({ mode: null as number | null });
for (const change of [mode, computed, text]) chmod("f", change);
chmod({ path: "f" }, mode);
chmodSync(new Uint8Array(), 0o755);
chmod("f", "755");
chmodTree("d", "u+rwX");
chmodTree("d", mode);
chmodTree("d", { files: 0o644, directories: "a+rx" });
chmodTree("d", { directories: mode });

// @ts-expect-error decimal
Mode.fromBits(644);
// @ts-expect-error decimal
chmod("f", 755);
// @ts-expect-error decimal
chmodSync("f", 600);
// @ts-expect-error decimal
chmodTree("d", 777);
// @ts-expect-error decimal
chmodTree("d", { files: 644, directories: 0o755 });
// @ts-expect-error decimal
chmodTree("d", { files: 0o644, directories: 755 });
// @ts-expect-error text goes to parse
Mode.fromBits("644");
// @ts-expect-error a raw number
Mode.format(0o644);
// @ts-expect-error Rights are no mode
chmod("f", Rights.all);
// @ts-expect-error Rights are not Special
Mode.replace(mode, { special: Rights.all });
// @ts-expect-error no such style
Mode.format(mode, "long");
chmodTree("d", ({ type }) => (type === "directory" ? 0o755 : type === "file" ? "u+x" : undefined));
chmodTree("d", (entry) => entry.mode);
chmod({ fd: 3 }, mode, { followSymlinks: false });
