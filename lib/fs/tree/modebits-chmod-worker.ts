// The program of the threads that help `chmodTree`.
import { serve } from "../walk/threads/serve.ts";
import { chmodVisitor } from "./chmod-visitor.ts";

serve(chmodVisitor);
