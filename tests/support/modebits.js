// tests/bench is a package of its own, from which "modebits" does not resolve; from here it does, as users get it.
export * from "modebits";
export * from "modebits/fs";
export * from "modebits/sql";
