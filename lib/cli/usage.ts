/** A test keeps this equal to the versions in package.json and deno.json. */
export const VERSION = "modebits 0.1.0";

/** A fault that ends the command before it starts work. */
export class UsageError extends Error {}

export const HELP = `Usage: modebits chmod [OPTION]... MODE FILE...
       modebits chmod [OPTION]... --reference=RFILE FILE...
       modebits explain [--json] MODE-OR-PATH...

chmod changes modes as GNU chmod does. MODE is octal (644) or symbolic (u+x,go-w).
  -R, --recursive         change directories and all below them
  -v, --verbose           print a line for every file
  -c, --changes           print a line for every file that changes
  -f, --silent, --quiet   print no error about a file
      --dry-run           print what would change, and change nothing
      --reference=RFILE   use the mode of RFILE
      --preserve-root     with -R, refuse / (the default)
      --no-preserve-root  with -R, allow /
  -H                      with -R, enter the links given as FILE (the default)
  -L                      with -R, enter every link to a directory
  -P                      with -R, enter no link
      --dereference       change the target of every link
  -h, --no-dereference    change the target of no link

explain shows a mode in every notation, and who may do what. An argument that
reads as a mode is one: write ./644 for a file of that name.
      --json              print an array of objects, for programs

      --help              print this text
      --version           print the version

The exit status is 0 on success and 1 on any failure.`;
