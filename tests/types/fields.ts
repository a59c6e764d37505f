import {
  Crud,
  defineBigFields,
  defineFields,
  defineFlags,
  defineHierarchy,
  type FieldsOf,
  type FieldsSpec,
  type FlagsOf,
} from "modebits";
import { arbitraryFields } from "modebits/testing";
import { expectType } from "./expect.ts";

const Header = defineFields(
  {
    response: { bit: 15 },
    opcode: { mask: 0x7800, values: { query: 0, status: 2 } },
    may: { flags: Crud, shift: 4 },
    rcode: { mask: 15 },
  },
  { name: "Header" },
);
type Header = FieldsOf<typeof Header>;
const header = Header.of({ response: true, opcode: "status", may: ["read"] });
expectType<Header>()(header);
expectType<boolean>()(Header.get(header, "response"));
expectType<"query" | "status" | number>()(Header.get(header, "opcode"));
expectType<Crud>()(Header.get(header, "may"));
expectType<number>()(Header.toRecord(header).rcode);
Header.set(header, Header.toRecord(header));
arbitraryFields(Header).map((value) => expectType<Header>()(value));
const Big = defineBigFields({ time: { mask: 0xffn } });
expectType<bigint>()(Big.get(Big.of({ time: 1 }), "time"));

// @ts-expect-error a misspelt field
Header.get(header, "rcod");
// @ts-expect-error a misspelt field
Header.set(header, { rcod: 1 });
// @ts-expect-error a misspelt choice
Header.of({ opcode: "qery" });
// @ts-expect-error a misspelt flag
Header.of({ may: "red" });
// @ts-expect-error a number for a boolean
Header.of({ response: 1 });
// @ts-expect-error a raw number
Header.get(5, "rcode");
// @ts-expect-error another definition's value
Header.get(defineFields({ rcode: { mask: 15 } }, { name: "Header" }).of(), "rcode");

const Role = defineFlags(["writer", "editor"], { aliases: { staff: ["writer"] } });
const Access = defineHierarchy(Role, { editor: ["staff"] });
expectType<FlagsOf<typeof Role>>()(Access.revoke(Access.grantedBy("writer"), ["editor"]));
// @ts-expect-error a misspelt flag
defineHierarchy(Role, { edtor: ["writer"] });
// @ts-expect-error a misspelt target
defineHierarchy(Role, { editor: ["writr"] });
// @ts-expect-error another definition's value
Access.has(Crud.all, "writer");

// @ts-expect-error a misspelt key beside a right one
defineFields({ may: { flags: Crud, shfit: 4 } });
// @ts-expect-error the same, for big fields
defineBigFields({ kind: { mask: 3, value: { a: 1 } } });
void (<const S extends FieldsSpec>(spec: S) => defineFields(spec));
