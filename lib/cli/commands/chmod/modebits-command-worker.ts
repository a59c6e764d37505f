// The program of the threads that help `modebits chmod`.
import { serve } from "../../../fs/index.ts";
import { commandVisitor } from "./visitor.ts";

serve(commandVisitor);
