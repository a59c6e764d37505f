// Packs dist/ for a release, and saves the tarball only if its modes are right:
//   deno run --allow-run=tar --allow-write=release.tgz deno-release.ts
import { checkArchive } from "modebits/rules";

const tar = await new Deno.Command("tar", { args: ["-czf", "-", "dist"], stderr: "inherit" }).output();
if (!tar.success) Deno.exit(tar.code);

const { differences, problems } = await checkArchive(tar.stdout);
const findings = [...differences, ...problems];
for (const { path, reason } of findings) console.error(`${path}: ${reason}`);
if (findings.length > 0) Deno.exit(1);

await Deno.writeFile("release.tgz", tar.stdout);
