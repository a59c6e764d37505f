// How the cost of a hierarchy, and the length of SQL, grow with the count of flags.
import { defineBigFlags, defineHierarchy } from "modebits";
import { flagColumn } from "modebits/sql";
import { against, median, report } from "./report.js";

/** The time to define a hierarchy in which each flag implies all later ones, and its count of implications. */
function timeHierarchy(count) {
  const F = defineBigFlags(count);
  const graph = Object.fromEntries(F.names.map((name, index) => [name, F.names.slice(index + 1)]));
  const times = Array.from({ length: 7 }, () => {
    const start = performance.now();
    defineHierarchy(F, graph);
    return performance.now() - start;
  });
  return { time: median(times), implications: (count * (count - 1)) / 2 };
}

const [large, small] = [1024, 256].map(timeHierarchy);
const perImplication = large.time / large.implications / (small.time / small.implications);
report("1,024 flags, time for each implication", perImplication, "× that of 256", {}, against(large.time, small.time));

for (const count of [1024, 4096]) {
  const F = defineBigFlags(count);
  const column = flagColumn(F, { dialect: "postgres", name: "f", type: "numeric" });
  report(`has("all") on a numeric of ${count} flags`, column.has("all").length, "bytes of SQL");
  const everyOther = F.names.filter((_, index) => index % 2);
  report("has of every other flag there", column.has(everyOther).length, "bytes of SQL");
}
