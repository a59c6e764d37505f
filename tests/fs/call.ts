// A program for tests that need a process of their own: `call.ts NAME JSON-ARGUMENTS…` prints each outcome as JSON.
import process from "node:process";
import * as files from "modebits/fs";
import * as rules from "modebits/rules";

const [name, ...calls] = process.argv.slice(2);
for (const call of calls) {
  try {
    console.log(JSON.stringify({ result: await { ...files, ...rules }[name](...JSON.parse(call)) }));
  } catch (error) {
    const errors = error.errors?.map(({ code, path }) => ({ code, path }));
    console.log(JSON.stringify({ ...error, message: error.message, errors }));
  }
}
