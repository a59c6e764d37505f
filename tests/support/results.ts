/** A result without the keys that tests/audit covers for every target. */
export function briefly({ problems: _problems, warnings: _warnings, counts: _counts, ...others }) {
  return others;
}
