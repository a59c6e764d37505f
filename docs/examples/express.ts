// Permissions in Express and Mongoose. A person may grant or revoke only what they hold themselves.
import express, { type ErrorRequestHandler, type Express, type Request, type RequestHandler } from "express";
import {
  defineFlags,
  defineHierarchy,
  type FlagPatch,
  type FlagsOf,
  fromForm,
  type Input,
  ModebitsError,
  schemaOf,
  toForm,
} from "modebits";
import { flagField } from "modebits/mongodb";
import mongoose, { type Connection } from "mongoose";
import { formPage } from "./form-html.ts";

const May = defineHierarchy(defineFlags(["read", "edit", "share", "admin"], { name: "May" }), {
  admin: ["all"],
  edit: ["read"],
});
type May = FlagsOf<typeof May>;
const may = flagField(May, { path: "may" });

/** An error whose message is for the client. */
class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** `signedIn` gives the id of the user whom your login has recognised, if any. */
export function makeApp(connection: Connection, signedIn: (request: Request) => string | undefined): Express {
  const User = connection.model("User", new mongoose.Schema({ may: mongoose.Schema.Types.Int32 }));

  async function mayOf(id: unknown): Promise<May | undefined> {
    const user = mongoose.isObjectIdOrHexString(id) ? await User.findById(id).lean() : null;
    return user ? may.decode(user.may) : undefined;
  }

  /** Guards a route. It reads the flags on each request, so that a revoke counts at once. */
  function need(input: Input<typeof May>): RequestHandler {
    const needed = May.of(input);
    return async (request, response, next) => {
      // Another site must not post in the name of someone who is signed in here.
      const isForged = request.method !== "GET" && (request.get("sec-fetch-site") ?? "same-origin") !== "same-origin";
      response.locals.held = await mayOf(signedIn(request));
      if (isForged || !May.has(response.locals.held, needed)) throw new Refusal(403, "You may not do that");
      next();
    };
  }

  /** Checks a change against the user's flags, and writes it only if they are still the same. Otherwise it tries again. */
  async function change(id: unknown, readPatch: (current: May) => FlagPatch<typeof May>): Promise<void> {
    for (let tries = 0; tries < 10; tries++) {
      const current = await mayOf(id);
      if (current === undefined) throw new Refusal(404, "There is no such user");
      const update = may.set(readPatch(current));
      const result = await User.updateOne({ _id: String(id), ...may.equals(current) }, update, {
        updatePipeline: true,
      });
      if (result.matchedCount === 1) return;
    }
    throw new Refusal(409, "Others are changing this user: try again");
  }

  const app = express();

  app.get("/drafts", need("edit"), (_, response) => {
    response.json([]);
  });

  app.get("/users/:id/may", need("read"), async (request, response) => {
    const current = await mayOf(request.params.id);
    if (current === undefined) throw new Refusal(404, "There is no such user");
    response.send(formPage(toForm(May, current, "may", { only: response.locals.held })));
  });

  app.post("/users/:id/may", need("read"), express.urlencoded(), async (request, response) => {
    await change(request.params.id, (current) => {
      try {
        return fromForm(May, request.body, "may", { only: response.locals.held, current });
      } catch (error) {
        throw error instanceof ModebitsError ? new Refusal(400, error.message) : error;
      }
    });
    response.redirect(303, "may");
  });

  app.patch("/users/:id/may", need("read"), express.json(), async (request, response) => {
    await change(request.params.id, (current) => {
      const schema = schemaOf(May, { as: "patch", only: response.locals.held, current });
      const result = schema["~standard"].validate(request.body);
      if (result.issues) throw new Refusal(400, result.issues.map(({ message }) => message).join("\n"));
      return result.value;
    });
    response.sendStatus(204);
  });

  // As JSON, since a message may quote what was posted.
  return app.use(((error, _request, response, next) => {
    if (error instanceof Refusal) response.status(error.status).json({ message: error.message });
    else next(error);
  }) satisfies ErrorRequestHandler);
}
