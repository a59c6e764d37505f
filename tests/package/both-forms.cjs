// Loads the package by `require` and by `import`. The argument says whether those must give the "same" or "different" modules.
const assert = require("node:assert/strict");
const process = require("node:process");

const required = require("modebits");
const { flagColumn } = require("modebits/sql");

import("modebits").then((imported) => {
  assert.equal(required.Mode === imported.Mode ? "same" : "different", process.argv[2]);
  assert.throws(() => required.Mode.parse("z"), imported.ModebitsError);
  assert.throws(() => imported.Mode.parse("z"), required.ModebitsError);
  assert.match(flagColumn(imported.Crud, { dialect: "sqlite", name: "may" }).has("read"), /& 1/);
});
