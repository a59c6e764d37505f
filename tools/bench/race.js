import { median } from "./report.js";

/**
 * Each contender's median time, over rounds that go through them all. Each run is given the next of `modes`.
 * @param {Record<string, (mode: number) => unknown>} contenders
 * @param {number[]} modes
 */
export async function race(contenders, modes, { rounds = 11, after = (_mode) => {} } = {}) {
  const times = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, change] of Object.entries(contenders)) {
      const [mode] = modes.reverse();
      const start = performance.now();
      await change(mode);
      times[name].push(performance.now() - start);
      after(mode);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, each]) => [name, median(each)]));
}

/** The longest gap between the ticks of a 1 ms timer while `work` runs. */
export async function longestStall(work) {
  let [last, longest] = [performance.now(), 0];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const timer = setInterval(tick, 1);
  await work();
  tick();
  clearInterval(timer);
  return longest;
}
