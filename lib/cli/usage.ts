/** A test keeps this equal to the versions in package.json and deno.json. */
export const VERSION = "modebits 0.2.0";

/** A fault that ends the command before it starts work. */
export class UsageError extends Error {}

/** Ends the command with its message as the output, for --help and --version. */
export class InfoRequest extends Error {}

export const HELP = `Usage: modebits chmod [OPTION]... MODE FILE...
       modebits chmod [OPTION]... --reference=RFILE FILE...
       modebits check [OPTION]... [PATH]...
       modebits fix [OPTION]... [--dry-run] [PATH]...
       modebits init
       modebits save [--exclude GLOB]... [DIR]
       modebits restore [--check] FILE [DIR]
       modebits why [--user NAME] [--read] [--write] [--execute] [--json] PATH
       modebits explain [--json] MODE-OR-PATH...

check lists the entries whose modes differ from the rules, and fix repairs them.
      --rules FILE        the default is the nearest modebits.json, or the
                          "modebits" key of the nearest package.json that has one
      --root DIR          the tree; the default is the folder of the rules
      --git               look at git's index, not the disk; with no rules file,
                          scripts and programs must be executable, and no others
      --staged            as --git, for only what the next commit changes
      --no-git            look at the disk, though the rules say "git": true
      --archive FILE      look inside a tar, a gzipped tar or a zip; - is a tar on
                          standard input. With no rules file, all must be readable,
                          scripts and programs executable, and only owners may write
      --strip N           with --archive, take N folders off each name; the default
                          is 1 for an npm package, and otherwise 0
      --output FILE       with fix --archive, write this file, and keep the original
      --json              print an object, for programs

init writes a modebits.json with which the git repository passes today.

save prints a tree's modes as an mtree manifest, and restore applies one. FILE
may be - for standard input.
      --check             only compare

why shows each step on the way to a file, the one that refuses, and a way to
mend it. The default is whether you may read it.

chmod changes modes as GNU chmod does. MODE is octal (644) or symbolic (u+x,go-w);
a clause that starts with D is for directories, and with F for the rest. A FILE
that does not exist is expanded as a glob.
  -R, --recursive         change directories and all below them
  -v, --verbose           print a line for every file
  -c, --changes           print a line for every file that changes
  -f, --silent, --quiet   print no error about a file
      --dry-run           print what would change, and change nothing
      --exclude=GLOB      skip what matches, and all below it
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

chmod and explain exit with 1 after any failure. The others exit with 2 after
trouble, and with 1 if check or restore finds something wrong, or why a refusal.`;
