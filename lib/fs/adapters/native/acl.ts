import type { AclEntry, SystemPath } from "../../adapter.ts";
import { fromSystem } from "../../path.ts";
import { CONSTANTS as C, OFFSETS, SIZES } from "./abi.ts";
import type { NativeCalls } from "./calls.ts";

const KINDS: Record<number, AclEntry["kind"]> = {
  [C.ACL_USER]: "user",
  [C.ACL_GROUP_OBJ]: "owning-group",
  [C.ACL_GROUP]: "group",
};

/** A file's ACL, from the extended attribute in which Linux keeps it. */
export function nativeAcl(calls: NativeCalls, path: SystemPath): AclEntry[] {
  const bytes = calls.readAttribute(fromSystem(path), "acl");
  if (!bytes) return [];
  const { e_tag, e_perm, e_id } = OFFSETS.posix_acl_xattr_entry;
  const entries: AclEntry[] = [];
  for (let at: number = SIZES.posix_acl_xattr_header; at < bytes.length; at += SIZES.posix_acl_xattr_entry) {
    const kind = KINDS[bytes.readUInt16LE(at + e_tag)];
    const id = kind === "owning-group" ? 0 : bytes.readUInt32LE(at + e_id);
    if (kind) entries.push({ kind, id, rights: bytes.readUInt16LE(at + e_perm) });
  }
  return entries;
}
