export function median(numbers) {
  return [...numbers].sort((a, b) => a - b)[numbers.length >> 1];
}

/** Prints one result beside its target, which is `{ atMost }` or `{ atLeast }`. A miss is reported, and is no failure. */
export function report(work, figure, unit, target = {}, detail = "") {
  const { atMost, atLeast } = target;
  const met = atMost === undefined ? figure >= atLeast : figure <= atMost;
  const verdict =
    (atMost ?? atLeast) === undefined
      ? ""
      : `${met ? "met   " : "MISSED"} ${atMost === undefined ? `≥ ${atLeast}` : `≤ ${atMost}`}`;
  console.log(
    `${work.padEnd(44)}${figure.toFixed(2).padStart(9)} ${unit.padEnd(16)}${verdict.padEnd(15)}${detail}`.trimEnd(),
  );
}

/** Two times in milliseconds, for a report's detail. */
export function against(ours, theirs) {
  return `${Number(ours.toPrecision(3))} ms against ${Number(theirs.toPrecision(3))} ms`;
}
