// A tree of files in memory, into which the layers of an image are unpacked in order. It does as `umoci unpack` does.
import { MOST_LINKS, showPath } from "../../../../fs/index.ts";
import { nameOf, parentOf } from "../../../../internal/relative-paths.ts";
import { SETGID_BIT } from "../../../../mode/index.ts";
import type { ArchiveEntry } from "../entries.ts";
import { type ArchiveFault, damaged } from "../faults.ts";
import type { Tally } from "../limits.ts";

/** An entry of this name removes the one whose name follows, from the layers below. */
const WHITEOUT = ".wh.";
/** An entry of this name removes all that the layers below have in its folder. */
const OPAQUE = ".wh..wh..opq";

export const UNLISTED_FOLDER: ArchiveEntry = {
  path: "",
  type: "directory",
  mode: 0o755,
  uid: 0,
  gid: 0,
  offset: 0,
  content: undefined,
};

interface Node {
  readonly path: string;
  /** The hard links of one file share it. */
  file: { readonly entry: ArchiveEntry; readonly layer: number | undefined };
  readonly children: Map<string, Node> | undefined;
  /** The last layer that has an entry at or below it. */
  usedBy: number;
  /** The last layer that has removed from it all that came from the layers below. */
  clearedBy: number;
}

/** A path with no `.` or `..` in it, which never leads above the top. */
export function cleanPath(path: string): string {
  const names: string[] = [];
  for (const name of path.split("/")) {
    if (name === "..") names.pop();
    else if (name !== "" && name !== ".") names.push(name);
  }
  return names.join("/");
}

class FileTree {
  readonly #tally: Tally;
  readonly #root: Node;
  #layer = 0;

  constructor(tally: Tally) {
    this.#tally = tally;
    this.#root = this.#makeNode("", { entry: UNLISTED_FOLDER, layer: undefined });
  }

  unpack(entries: readonly ArchiveEntry[]): void {
    this.#layer++;
    for (const entry of entries) {
      const path = cleanPath(entry.path);
      const [folder, name] = [this.#resolve(parentOf(path)), nameOf(path)];
      if (name.startsWith(WHITEOUT)) this.#whiteOut(folder, name);
      else if (path !== "") this.#put(folder, name, entry);
      else if (entry.type === "directory") this.#root.file = this.#fileOf(entry);
      else throw this.#fault(entry.path, "stands for the root, and is no folder");
    }
  }

  /** Every entry, with each folder before those in it. */
  list(): ArchiveEntry[] {
    const nodes = [this.#root];
    for (const node of nodes) for (const child of node.children?.values() ?? []) nodes.push(child);
    const firstNames = new Map<Node["file"], ArchiveEntry>();
    return nodes.map(({ path, file }) => {
      // What the layer says of other entries no longer holds.
      const { names, copies, ...own } = file.entry;
      const entry: ArchiveEntry = { ...own, path, layer: file.layer };
      const first = firstNames.get(file);
      if (first) {
        first.names ??= [first];
        entry.names = first.names;
        entry.names.push(entry);
      } else firstNames.set(file, entry);
      return entry;
    });
  }

  #makeNode(path: string, file: Node["file"]): Node {
    this.#tally.addEntry(path);
    const children = file.entry.type === "directory" ? new Map<string, Node>() : undefined;
    return { path, file, children, usedBy: this.#layer, clearedBy: 0 };
  }

  /** The names on the way to a folder, with its links followed. A link never leads out of the tree. */
  #resolve(path: string): string[] {
    const trail: { readonly name: string; readonly node: Node | undefined }[] = [];
    const left = path.split("/").reverse();
    for (let links = 0, name = left.pop(); name !== undefined; name = left.pop()) {
      if (name === "..") trail.pop();
      if (name === ".." || name === "." || name === "") continue;
      const node = (trail.at(-1) ?? { node: this.#root }).node?.children?.get(name);
      if (node?.file.entry.type !== "symlink") {
        trail.push({ name, node });
        continue;
      }
      if (++links > MOST_LINKS) throw this.#fault(path, "leads through a loop of links");
      const { linkTarget = "" } = node.file.entry;
      if (linkTarget.startsWith("/")) trail.length = 0;
      left.push(...linkTarget.split("/").reverse());
    }
    return trail.map(({ name }) => name);
  }

  #find(names: readonly string[]): Node | undefined {
    return names.reduce<Node | undefined>((node, name) => node?.children?.get(name), this.#root);
  }

  #fileOf(entry: ArchiveEntry): Node["file"] {
    if (!entry.isHardLink) return { entry, layer: this.#layer };
    const target = cleanPath(entry.linkTarget ?? "");
    const node = this.#find([...this.#resolve(parentOf(target)), nameOf(target)]);
    if (!node || node.children) throw this.#fault(entry.path, "is a hard link to a file that is not there");
    return node.file;
  }

  /** A folder keeps what is in it. Anything else is replaced. */
  #put(folder: readonly string[], name: string, entry: ArchiveEntry): void {
    const parent = folder.reduce((above, each) => this.#enter(above, each), this.#root);
    const old = parent.children?.get(name);
    if (old?.children && entry.type === "directory") {
      this.#tally.addEntry(old.path);
      [old.file, old.usedBy] = [this.#fileOf(entry), this.#layer];
      return;
    }
    // A hard link cannot lead through what it replaces.
    parent.children?.delete(name);
    this.#addChild(parent, name, this.#fileOf(entry));
  }

  /** It makes the folder if no layer has listed it. */
  #enter(parent: Node, name: string): Node {
    const node = parent.children?.get(name) ?? this.#addChild(parent, name, this.#makeUnlisted(parent));
    if (!node.children) throw this.#fault(node.path, "is no folder, and has entries in it");
    node.usedBy = this.#layer;
    return node;
  }

  /** A new folder takes after one that is setgid. */
  #makeUnlisted({ file: { entry: parent } }: Node): Node["file"] {
    const inherited = parent.mode & SETGID_BIT ? { mode: UNLISTED_FOLDER.mode | SETGID_BIT, gid: parent.gid ?? 0 } : {};
    return { entry: { ...UNLISTED_FOLDER, ...inherited }, layer: this.#layer };
  }

  #addChild(parent: Node, name: string, file: Node["file"]): Node {
    const node = this.#makeNode(parent.path === "" ? name : `${parent.path}/${name}`, file);
    parent.children?.set(name, node);
    return node;
  }

  #whiteOut(folder: readonly string[], whiteout: string): void {
    this.#tally.addEntry(whiteout);
    const parent = this.#find(folder);
    if (whiteout === OPAQUE) this.#clear(parent);
    else if (parent) this.#removeLower(parent, whiteout.slice(WHITEOUT.length));
  }

  /** A whiteout never hides what its own layer has. */
  #removeLower(parent: Node, name: string): void {
    const node = parent.children?.get(name);
    if (node?.usedBy === this.#layer) this.#clear(node);
    else parent.children?.delete(name);
  }

  #clear(folder: Node | undefined): void {
    if (!folder?.children || folder.clearedBy === this.#layer) return;
    folder.clearedBy = this.#layer;
    for (const name of folder.children.keys()) this.#removeLower(folder, name);
  }

  #fault(path: string, fault: string): ArchiveFault {
    return damaged(`${showPath(path)} in layer ${this.#layer} ${fault}`);
  }
}

/** The entries that a container would see. */
export function unpackLayers(layers: readonly (readonly ArchiveEntry[])[], tally: Tally): ArchiveEntry[] {
  const tree = new FileTree(tally);
  for (const entries of layers) tree.unpack(entries);
  return tree.list();
}
