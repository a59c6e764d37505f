/** A post of a form on which the names in the text `before` were ticked, and `boxes` now are. */
export function post(field, before, boxes) {
  return new URLSearchParams([
    [`${field}.before`, before],
    [`${field}.before`, ""],
    ...boxes.map((box) => [field, box]),
  ]);
}

/** What a browser posts for the inputs of `toForm`, after a click on each box in `clicked`. */
export function submit(inputs, clicked) {
  const sent = inputs.filter(({ type, value, checked }) => type === "hidden" || checked !== clicked.includes(value));
  return new URLSearchParams(sent.map(({ name, value }) => [name, value]));
}
