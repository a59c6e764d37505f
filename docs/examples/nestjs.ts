// Permissions in NestJS and PostgreSQL. A person may grant or revoke only what they hold themselves.
import {
  BadRequestException,
  Body,
  type CanActivate,
  Controller,
  type DynamicModule,
  type ExecutionContext,
  Get,
  HttpCode,
  Inject,
  Injectable,
  Module,
  NotFoundException,
  Param,
  ParseUUIDPipe,
  Patch,
  Post,
  Redirect,
  Req,
} from "@nestjs/common";
import { APP_GUARD, Reflector } from "@nestjs/core";
import type { Request } from "express";
import {
  defineFlags,
  defineHierarchy,
  type FlagPatch,
  type FlagsOf,
  fromForm,
  ModebitsError,
  schemaOf,
  toForm,
} from "modebits";
import { flagColumn } from "modebits/sql";
import pg from "pg";
import { formPage } from "./form-html.ts";

const May = defineHierarchy(defineFlags(["read", "edit", "share", "admin"], { name: "May" }), {
  admin: ["all"],
  edit: ["read"],
});
type May = FlagsOf<typeof May>;
const may = flagColumn(May, { dialect: "postgres", name: "may" });

/** Your login sets `userId`, and the guard sets `held`. */
type SignedIn = Request & { userId?: string; held: May };

/** What a route needs. A route that does not say is closed. */
const Need = Reflector.createDecorator<May>();

@Injectable()
class Users {
  constructor(@Inject(pg.Pool) private readonly pool: pg.Pool) {}

  async mayOf(id: string | undefined): Promise<May | undefined> {
    const { rows } = await this.pool.query("SELECT may FROM users WHERE id = $1", [id]);
    return rows[0] && may.decode(rows[0].may);
  }

  /** Locks the user's row, so that the change is checked against the very flags that it changes. */
  async change(id: string, readPatch: (current: May) => FlagPatch<typeof May>): Promise<void> {
    const client = await this.pool.connect();
    try {
      await client.query("BEGIN");
      const { rows } = await client.query("SELECT may FROM users WHERE id = $1 FOR UPDATE", [id]);
      if (!rows[0]) throw new NotFoundException();
      await client.query(`UPDATE users SET may = ${may.set(readPatch(may.decode(rows[0].may)))} WHERE id = $1`, [id]);
      await client.query("COMMIT");
    } catch (error) {
      await client.query("ROLLBACK");
      throw error;
    } finally {
      client.release();
    }
  }
}

/** Guards every route. It reads the flags on each request, so that a revoke counts at once. */
@Injectable()
class MayGuard implements CanActivate {
  constructor(
    @Inject(Reflector) private readonly reflector: Reflector,
    @Inject(Users) private readonly users: Users,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<SignedIn>();
    // Another site must not post in the name of someone who is signed in here.
    if (request.method !== "GET" && (request.get("sec-fetch-site") ?? "same-origin") !== "same-origin") return false;
    const needs = this.reflector.getAll(Need, [context.getClass(), context.getHandler()]);
    const needed = needs.filter((each) => each !== undefined);
    const held = await this.users.mayOf(request.userId);
    if (needed.length === 0 || held === undefined) return false;
    request.held = held;
    return May.has(held, needed);
  }
}

@Controller("drafts")
class DraftsController {
  @Get()
  @Need(May.of("edit"))
  list(): string[] {
    return [];
  }
}

@Controller("users/:id/may")
@Need(May.of("read"))
class MayController {
  constructor(@Inject(Users) private readonly users: Users) {}

  @Get()
  async form(@Param("id", ParseUUIDPipe) id: string, @Req() { held }: SignedIn): Promise<string> {
    const current = await this.users.mayOf(id);
    if (current === undefined) throw new NotFoundException();
    return formPage(toForm(May, current, "may", { only: held }));
  }

  @Post()
  @Redirect("may", 303)
  async post(@Param("id", ParseUUIDPipe) id: string, @Req() { held, body }: SignedIn): Promise<void> {
    await this.users.change(id, (current) => {
      try {
        return fromForm(May, body, "may", { only: held, current });
      } catch (error) {
        throw error instanceof ModebitsError ? new BadRequestException(error.message) : error;
      }
    });
  }

  @Patch()
  @HttpCode(204)
  async patch(@Param("id", ParseUUIDPipe) id: string, @Req() { held }: SignedIn, @Body() body: unknown): Promise<void> {
    await this.users.change(id, (current) => {
      const result = schemaOf(May, { as: "patch", only: held, current })["~standard"].validate(body);
      if (result.issues) throw new BadRequestException(result.issues.map(({ message }) => message));
      return result.value;
    });
  }
}

@Module({
  controllers: [DraftsController, MayController],
  providers: [Users, { provide: APP_GUARD, useClass: MayGuard }],
})
class AppModule {}

/** The module for `NestFactory.create`. The table is `users (id uuid PRIMARY KEY, may integer NOT NULL)`. */
export function makeModule(pool: pg.Pool): DynamicModule {
  return { module: AppModule, providers: [{ provide: pg.Pool, useValue: pool }] };
}
