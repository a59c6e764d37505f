// What real packers make, and the manual's recipes, with the built command on each runtime. `npm test -- packers` runs this.
import assert from "node:assert/strict";
import { exec } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import process from "node:process";
import { json } from "node:stream/consumers";
import { promisify } from "node:util";
import { fixArchive } from "modebits/rules";
import { assertOnlyModesDiffer, readPlain, testWithArchivers } from "../support/archives.ts";
import { execute, findProgram, makeAll, project } from "../support/files.ts";
import { withEnvironment, withoutGit } from "../support/git.ts";
import { readRecipe } from "../support/recipes.ts";

const CLI = join(project, "dist/cli.js");
const RUNTIMES = [
  ["node", CLI],
  ["bun", join(project, "lib/cli/mod.ts")],
  ["deno", "run", "-R", "-W", CLI],
];

const LONG = `lib/${"long-name-".repeat(12)}é.js`;

/** A package whose helper cannot run, and one of whose files only its owner can read. */
function makePackage(at) {
  makeAll(at("app"), {
    "package.json": [0o644, '{ "name": "app", "version": "1.0.0", "files": ["lib", "native"] }'],
    "lib/": 0o755,
    [LONG]: 0o600,
    "native/": 0o755,
    "native/helper": [0o644, "#!/bin/sh\necho helped\n"],
    "node_modules/.bin/": 0o755,
    "node_modules/.bin/modebits": [0o755, `#!/bin/sh\nexec node '${CLI}' "$@"\n`],
  });
}

/** Runs `body` with a registry on loopback as the only one that npm and pnpm know. It gets the tarballs that are published. */
async function withRegistry(at, body) {
  const published = [];
  const server = createServer(async (request, response) => {
    const isPublish = request.method === "PUT";
    if (isPublish) published.push(...Object.values((await json(request))._attachments).map(({ data }) => data));
    response.writeHead(isPublish ? 200 : 404).end("{}");
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const address = `//127.0.0.1:${server.address().port}/`;
  writeFileSync(
    at(".npmrc"),
    `registry=http:${address}\n${address}:_authToken=test\nupdate-notifier=false\naudit=false\n`,
  );
  const inherited = Object.keys(process.env).filter((name) => /^npm_|_proxy$/i.test(name));
  const variables = { ...Object.fromEntries(inherited.map((name) => [name, undefined])), HOME: at() };
  try {
    await withEnvironment(variables, () => body(published));
  } finally {
    server.close();
  }
}

const GIT_COMMIT =
  "git init -q; git add package.json lib native; git -c user.name=Tests -c user.email=tests@example.com commit -qm first";

/** Each makes `packed` from the package in the working directory. */
const PACKERS = {
  "npm pack": "npm pack --silent; mv app-1.0.0.tgz packed",
  "pnpm pack": "chmod +x native/helper; pnpm pack; mv app-1.0.0.tgz packed",
  "bun pm pack": "bun pm pack; mv app-1.0.0.tgz packed",
  "git archive": `${GIT_COMMIT}; git archive --format=tar.gz --prefix=app-1.0/ -o packed HEAD`,
  "git archive --format=zip": `${GIT_COMMIT}; git archive --format=zip -o packed HEAD`,
  "jar, which stores no modes": "jar --create --no-manifest --file packed package.json lib native",
};

for (const [name, pack] of Object.entries(PACKERS)) {
  testWithArchivers(
    `what ${name} makes is checked and fixed on each runtime`,
    (at, sh) =>
      withRegistry(at, () => {
        makePackage(at);
        sh(`cd app; ${pack}`);
        for (const [command, ...start] of RUNTIMES) {
          const modebits = (...args) =>
            execute(command, [...start, ...args], { cwd: at(), env: { DENO_DIR: at("deno") } });
          const { status, stdout, stderr } = modebits("check", "--archive", "app/packed");
          assert.deepEqual([status, /^native\/helper +6.4 → 7.5/m.test(stdout)], [1, true], stdout + stderr);
          assert.equal(modebits("fix", "--unsafe", "--archive", "app/packed", "--output", "fixed").status, 0);
          assert.equal(modebits("check", "--archive", "fixed").status, 0);
          assertOnlyModesDiffer(readPlain(at("app/packed")), readPlain(at("fixed")));
          sh("rm -rf out; mkdir out; cd out; unzip -q ../fixed 2>/dev/null || tar -xpf ../fixed --strip-components=1");
          assert.equal(sh("cd out; native/helper; stat -c %A lib/long* | cut -c 8-"), "helped\nr--\n");
        }
      }),
    withoutGit ?? (findProgram("jar") ? undefined : "jar"),
  );
}

const PYTHON_BUILD = "pyproject-build --no-isolation >/dev/null 2>&1";

testWithArchivers(
  "what each packer makes of a sound project passes the checks",
  (at, sh) =>
    withRegistry(at, async () => {
      makeAll(at("app"), {
        "package.json": [0o644, '{ "name": "app", "version": "1.0.0", "bin": "lib/cli.js" }'],
        "pyproject.toml": [0o644, '[project]\nname = "app"\nversion = "1.0"\n[tool.setuptools]\npackages = ["lib"]'],
      });
      sh("cd app; script lib/{cli.js,__main__.py} native/build.js; text lib/__init__.py README.md; chmod +x native/*");
      const packers = [
        ...Object.values(PACKERS)
          .slice(0, -1)
          .map((pack) => pack.replace("chmod +x native/helper; ", "")),
        `${PYTHON_BUILD}; mv dist/*.tar.gz packed`,
        `${PYTHON_BUILD}; mv dist/*.whl packed`,
      ];
      for (const pack of packers) {
        sh(`rm -rf copy; cp -r app copy; cd copy; ${pack}`);
        const { status, stdout, stderr } = execute("node", [CLI, "check", "--archive", "copy/packed"], { cwd: at() });
        assert.equal(status, 0, `${pack}\n${stdout}${stderr}`);
      }
    }),
  withoutGit ?? (findProgram("pyproject-build") ? undefined : "Python's build"),
);

testWithArchivers("the recipe for npm publishes the fixed file, and the installed helper runs", (at, sh) =>
  withRegistry(at, async (published) => {
    makePackage(at);
    sh("chmod 644 app/lib/*");
    const install = (tarball) =>
      `rm -rf user; mkdir user; cd user; echo {} >package.json; npm install --silent ${tarball}`;
    sh("cd app; chmod +x native/helper; pnpm pack --out ../unfixed.tgz");
    assert.equal(sh(`${install("../unfixed.tgz")}; node_modules/app/native/helper 2>/dev/null || echo $?`), "126\n");

    await promisify(exec)(`set -e\n${readRecipe("archives", "npm")}`, { cwd: at("app") });
    assert.deepEqual(published, [readFileSync(at("app/package.tgz"), "base64")]);
    assert.equal(sh(`${install("../app/package.tgz")}; node_modules/app/native/helper`), "helped\n");
  }),
);

testWithArchivers("the recipe for a serverless function makes a private build readable", (at, sh) =>
  withRegistry(at, () => {
    makePackage(at);
    sh(
      `cd app; script dist/bootstrap; text dist/lib/index.js; chmod -R go= dist\n${readRecipe("archives", "serverless")}`,
    );
    assert.equal(
      sh("unzip -q app/function.zip -d out; cd out; stat -c %a bootstrap lib lib/index.js"),
      "755\n755\n644\n",
    );
  }),
);

testWithArchivers(
  "an APK that apksigner has signed is not fixed, and a jar that jarsigner has signed stays valid",
  async (at, sh) => {
    const key = "-keystore keys -storepass secret";
    sh(`keytool -genkeypair ${key} -alias test -dname CN=test -keyalg RSA 2>/dev/null
        script run; text AndroidManifest.xml; zip -q a.apk run AndroidManifest.xml; cp a.apk a.jar
        apksigner sign --ks keys --ks-pass pass:secret --min-sdk-version 24 a.apk; jarsigner ${key} a.jar test >/dev/null`);
    const config = { rules: [{ match: "run", mode: "a+x" }] };
    await assert.rejects(fixArchive(at("a.apk"), config), { code: "ECANCELED", message: /an APK signature/ });
    assert.equal((await fixArchive(at("a.jar"), config)).differences.length, 1);
    assert.match(sh("jarsigner -verify a.jar"), /jar verified/);
  },
  findProgram("apksigner") && findProgram("jarsigner") ? undefined : "apksigner and jarsigner",
);
