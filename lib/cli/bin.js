#!/usr/bin/env node
// By name, so that Node gets the build, and Bun the source, which is all that its git install has.
import "modebits/cli";
