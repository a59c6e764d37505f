// The program of the threads that help `checkTree` and `fixTree`.
import { serve } from "../../fs/index.ts";
import { rulesVisitor } from "./rules-visitor.ts";

serve(rulesVisitor);
