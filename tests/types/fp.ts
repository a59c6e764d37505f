import type { BooleanAlgebra } from "fp-ts/lib/BooleanAlgebra.js";
import type { Either } from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import type { Monoid } from "fp-ts/lib/Monoid.js";
import type { Ord } from "fp-ts/lib/Ord.js";
import { Crud, Mode, type ModebitsError } from "modebits";
import { pipeable, pipeableMode } from "modebits/fp";
import { chmod } from "modebits/fp/fs";
import { arbitraryFlags } from "modebits/testing";
import { expectType } from "./expect.ts";

const C = pipeable(Crud);
expectType<Ord<Crud>>()(C.Ord);
expectType<Monoid<Crud>>()(C.MonoidUnion);
expectType<BooleanAlgebra<Mode>>()(pipeableMode.BooleanAlgebra);
expectType<Either<ModebitsError, Crud>>()(C.parse("read", "names"));
expectType<string>()(pipe(Mode.none, pipeableMode.apply("u+x"), pipeableMode.format("octal")));
arbitraryFlags(Crud).map((value) => expectType<Crud>()(value));

// @ts-expect-error a misspelt name
C.has("red");
// @ts-expect-error another definition's value
pipe(Mode.none, C.add("read"));
// @ts-expect-error only modes have this style
C.format("octal");
// @ts-expect-error decimal
chmod("f", 644);
