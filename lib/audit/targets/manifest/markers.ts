// Version 2 of a manifest is version 1 with two comments, which other readers of mtree pass over. The first says that the
// second marks the end, so a manifest that has been cut short can be told from a whole one.

export const END_MARKER = "# end of manifest";
export const START_MARKER: string = `# modebits manifest 2: it is whole only if it ends with "${END_MARKER}"`;

const MARKER = /^[ \t]*#[ \t]*(?:(?<start>modebits manifest 2\b.*)|end of manifest[ \t]*)$/gm;

/** Whether a start marker has no end marker after it. Manifests may be joined, so there may be several. */
export function lacksEnd(text: string): boolean {
  let isOpen = false;
  for (const { groups } of text.matchAll(MARKER)) {
    if (isOpen && groups?.start) return true;
    isOpen = groups?.start !== undefined;
  }
  return isOpen;
}
