// What a user should know about a job, though nothing has failed.

/** A sign that a check or a fix may not have covered what you meant it to. */
export interface Warning {
  /**
   * What it is about. Later releases may add kinds.
   *
   * - `"link"`: a path or a pattern with no wildcard names a link, which was passed over.
   * - `"archive"`: a path or an entry of an archive is an archive, and the modes inside it were not looked at.
   * - `"rules"`: some rules are not used, or cannot do what they seem to.
   * - `"unused"`: a `match` pattern matched nothing.
   * - `"acl"`: a change of mode also changes what an ACL gives.
   * - `"owners"`: a manifest has owners, which are not compared without the option `owners`.
   * - `"guarantee"`: a write is about to run without the symlink guarantee, though the system could have it.
   * - `"start"`: whether an image can start depends on something that is not in it, such as a volume.
   */
  readonly kind: "link" | "archive" | "rules" | "unused" | "acl" | "owners" | "guarantee" | "start";
  /** The entry that it is about, relative to the root; `""` if it is about no one entry. */
  readonly path: string;
  /** What to tell the user. */
  readonly message: string;
}
