import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { defineFlags, toForm } from "modebits";
import { chromium } from "playwright-core";
import { formPage } from "../../docs/examples/form-html.ts";
import { rolesServer } from "../../docs/examples/roles-form.ts";
import { openSqlite } from "../../docs/examples/sqlite.ts";
import { withoutSqlite } from "../support/databases.ts";
import { findProgram, project } from "../support/files.ts";
import { testUnless } from "../support/test.ts";

const executablePath = findProgram("chromium") ?? findProgram("chromium-browser") ?? findProgram("google-chrome");

testUnless(
  executablePath ? withoutSqlite : "Chromium",
  "the example form stores what was changed, also from an old tab, and the core runs in a browser",
  async () => {
    const db = await openSqlite();
    const stored = () => db.prepare("SELECT roles FROM users").all()[0].roles;
    const server = rolesServer(db).listen(0, "127.0.0.1");
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}/`;
    const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    try {
      const page = await browser.newPage();
      const save = (tab = page) => Promise.all([tab.waitForEvent("load"), tab.getByRole("button").click()]);
      await page.goto(url);
      assert.deepEqual(
        (await page.locator("label").allInnerTexts()).map((label) => label.trim()),
        ["Writer", "Can publish", "Edits <all> posts"],
      );

      const ADMIN = 8;
      for (const label of ["Writer", "Edits <all> posts"]) await page.getByLabel(label).check();
      await save();
      assert.equal(stored(), ADMIN | 5);
      assert.equal(await page.locator(":checked").count(), 2);

      // The second tab still shows the writer's box ticked, after the first has revoked it.
      const stale = await browser.newPage();
      await stale.goto(url);
      await page.getByLabel("Writer").uncheck();
      await save();
      await stale.getByLabel("Can publish").check();
      await save(stale);
      assert.equal(stored(), ADMIN | 6);

      // This tab is from a release that had no editor.
      const Old = defineFlags(["writer", "canPublish"]);
      const body = formPage(toForm(Old, Old.of("canPublish"), "roles"));
      await stale.route(url, (route) => route.fulfill({ contentType: "text/html", body }), { times: 1 });
      await stale.goto(url);
      assert.equal(await stale.getByRole("checkbox").count(), 2);
      await stale.getByLabel("Can publish").uncheck();
      await save(stale);
      assert.equal(stored(), ADMIN | 4);

      for (const box of await page.getByRole("checkbox").all()) await box.uncheck();
      await save();
      assert.equal(stored(), ADMIN);
      const post = `fetch("/", { method: "POST", body: "roles.before=&roles.before=&roles=writer&roles=all" }).then((response) => response.status)`;
      assert.deepEqual([await page.evaluate(post), stored()], [400, ADMIN]);

      // The built files, as they are, with no bundler between.
      await page.route("**/dist/**", (route) =>
        route.fulfill({
          contentType: "text/javascript",
          body: readFileSync(join(project, new URL(route.request().url()).pathname), "utf8"),
        }),
      );
      const inBrowser = `import("/dist/mod.js").then(({ defineFlags, fromForm, Mode }) => {
      document.querySelector("[value=writer]").click();
      const patch = fromForm(defineFlags(["writer", "editor"]), new FormData(document.forms[0]), "roles");
      return [patch, Mode.format(Mode.apply(Mode.parse("644"), "u+xs"))];
    })`;
      assert.deepEqual(await page.evaluate(inBrowser), [{ writer: true }, "rwsr--r--"]);
    } finally {
      await browser.close();
      server.close();
      db.close();
    }
  },
);
