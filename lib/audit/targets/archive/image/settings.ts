/** What an image says of how its container starts. */
export interface ImageSettings {
  /** What to call it, if the archive holds several. It is safe to print. */
  readonly name?: string | undefined;
  /** As in a Dockerfile's `USER`, or "". */
  readonly user: string;
  /** The entry point, and then the command. */
  readonly command: readonly string[];
  readonly workingDirectory: string;
  /** The variable `PATH`. */
  readonly searchPath: string;
  readonly volumes: readonly string[];
}
