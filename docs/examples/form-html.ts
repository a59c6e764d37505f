import type { FormInput } from "modebits";

const escapeHtml = (raw: string): string => raw.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function toHtml(input: FormInput): string {
  const attributes = `type="${input.type}" name="${escapeHtml(input.name)}" value="${escapeHtml(input.value)}"`;
  if (input.type === "hidden") return `<input ${attributes}>`;
  return `<p><label><input ${attributes}${input.checked ? " checked" : ""}> ${escapeHtml(input.label)}</label>`;
}

/** A page with the inputs that `toForm` gave, which posts to its own address. */
export function formPage(inputs: readonly FormInput[]): string {
  // On a reload, a browser may otherwise restore the old ticks beside the new hidden field, which reads as a change.
  const form = `<form method="post" autocomplete="off">${inputs.map(toHtml).join("")}<p><button>Save</button></form>`;
  return `<!doctype html><title>Roles</title>${form}`;
}
