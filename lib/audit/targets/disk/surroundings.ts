// What the built-in checks may ask about a tree on disk. The walk has not yet been below a folder when it is judged, so a
// second walk looks there. Only a closed folder needs that.
import { type JobSettings, join, runSync, type WalkEntry, walkTree } from "../../../fs/index.ts";
import { ancestorsOf } from "../../../internal/relative-paths.ts";
import { fileType } from "../../../mode/index.ts";
import { detectContent, isPrivileged, isSecret, type Surroundings } from "../../../rules/index.ts";

function mustStayClosed(entry: WalkEntry, path: string): boolean {
  const subject = { path, type: fileType(entry.stat.mode) };
  if (isSecret(subject) || (!entry.isDirectory && isPrivileged(subject, entry.mode))) return true;
  // Another of its names may be a secret's.
  if (entry.hasOtherNames) return true;
  return (
    entry.isRegularFile && isSecret({ ...subject, content: detectContent((at, length) => entry.read(at, length)) })
  );
}

/** What cannot be looked at may be a secret. */
function holdsSecret(root: string, folder: string, settings: JobSettings): boolean {
  let isFound = false;
  const visit = (entry: WalkEntry): void => {
    try {
      isFound ||= mustStayClosed(entry, `${folder}/${entry.relativePath}`);
    } catch {
      isFound = true;
    }
    if (isFound) entry.prune();
  };
  runSync(walkTree(join(root, folder), settings, visit, () => (isFound = true)));
  return isFound;
}

const never = (): boolean => false;

export function surroundingsOnDisk(root: string, settings: JobSettings, unsafe: boolean | undefined): Surroundings {
  /** For each folder that has been searched, whether it holds a secret. */
  const searched = new Map<string, boolean>();
  return {
    setting: "disk",
    top: "",
    purposeOf: () => undefined,
    isCleared: never,
    guardsSecret({ path }) {
      // Without `unsafe` nothing is repaired, so the answer makes no difference.
      if (!unsafe || [...ancestorsOf(path)].some((above) => searched.get(above) === false)) return false;
      if (!searched.has(path)) searched.set(path, holdsSecret(root, path, settings));
      return searched.get(path) as boolean;
    },
    // `guardsSecret` covers this too.
    guardsPrivilege: never,
  };
}
