// The other thread's side of the pool.
import process from "node:process";
import { OWN_SYSTEM } from "../../adapters/system.ts";
import type { Backend } from "../backend.ts";
import { chooseBackend } from "../choose.ts";
import type { VisitorMaker } from "../visitor.ts";
import { ParcelVisitor, type Run } from "./parcel.ts";

/** What a worker is started with. The counters are shared, so that neither side waits for the other's event loop. */
export interface Briefing<Task> {
  readonly task: Task;
  readonly backend: Backend["kind"];
  /** Set once the walk has ended. */
  readonly stop: Int32Array;
  /** How many parcels this worker has finished. */
  readonly finished: Int32Array;
}

/** Visits the parcels that the thread is sent. The first message back says whether it can. */
export function serve<Task, Report>(makeVisitor: VisitorMaker<Task, Report>): void {
  const { parentPort, workerData } = process.getBuiltinModule("node:worker_threads");
  const { task, backend: kind, stop, finished } = workerData as Briefing<Task>;
  const backend = chooseBackend(OWN_SYSTEM);
  const visitor = new ParcelVisitor(backend, makeVisitor, task);
  parentPort?.on("message", (parcel: Run[]) => {
    parentPort.postMessage(visitor.visit(parcel, () => Atomics.load(stop, 0) === 0));
    Atomics.add(finished, 0, 1);
  });
  parentPort?.postMessage(backend.kind === kind);
}
