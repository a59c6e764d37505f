#!/usr/bin/env node
// By name, so that Bun's install from git, which has no build, gets the source.
import "modebits/cli";
