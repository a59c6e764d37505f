// The files that evidence is taken from.
import type { Setting } from "../checks/check.ts";
import type { FileContent } from "../content/kinds.ts";

export interface ProjectFile {
  /** From the project's top. */
  readonly path: string;
  /** A file with hard links has them here. */
  readonly names?: readonly unknown[] | undefined;
}

/** A whole repository or archive, whichever part of it a job is for. So a file gets the same verdict in every job. */
export interface Project<File extends ProjectFile> {
  readonly setting: Setting;
  /** Its regular files. */
  readonly files: readonly File[];
  /** Whether the file's owner can run it, once the rules have applied. */
  isExecutable(file: File, content: FileContent): boolean;
  /** What each holds, in the same order; `undefined` for one that cannot be read. */
  readKinds(files: readonly File[]): Promise<readonly (FileContent | undefined)[]>;
  /** Gives each text in turn, except those that are too large or cannot be read. */
  readTexts(files: readonly File[], onText: (file: File, text: string) => void): Promise<void>;
}
