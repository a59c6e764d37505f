// Makes the shell scripts below a folder executable, with Deno std's walk:
//   deno run --allow-read=scripts --allow-write=scripts deno-walk.ts scripts
// The tests have no way to JSR, so they run this file with a stand-in that yields entries of the same shape.
import { walk } from "jsr:@std/fs@1/walk";
import { Mode } from "modebits";
import { chmod } from "modebits/fs";

for await (const entry of walk(Deno.args[0])) {
  // chmod follows a link, as the command does, so links are left out.
  if (!entry.isFile || !entry.name.endsWith(".sh")) continue;
  const { path, after } = await chmod(entry, "a+x");
  console.log(Mode.format(after), path);
}
