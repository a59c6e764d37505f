// The entries that no repair may let anyone new reach.
import { SET_ID_BITS } from "../../mode/index.ts";
import type { Subject } from "./check.ts";
import { nameTest } from "./names.ts";

const hasSecretName = nameTest(
  String.raw`\.env(rc)? \.env[.-](?!example$|sample$|template$|dist$)[^/]+ \.(npmrc|yarnrc\.yml|pypirc|netrc|pgpass|htpasswd|my\.cnf)
    \.(git-credentials|vault-token|s3cfg|dockercfg) id_(rsa|dsa|ecdsa|ed25519)(_sk)? ssh_host_\w+_key g?shadow-? kubeconfig
    (credentials|secrets?)(\.(json|ya?ml|toml|ini|txt))? [^/]*(key|priv)[^/]*\.(pem|der)`,
  "env key p8 p12 pfx ppk jks keystore keytab kdbx tfstate tfvars",
);

const SECRET_FOLDER = /(^|\/)(\.(ssh|gnupg|aws|azure|kube|docker)|\.?secrets|ssl\/private)(\/|$)/i;

export function isSecret({ path, content }: Subject): boolean {
  return content === "private-key" || hasSecretName(path) || SECRET_FOLDER.test(path);
}

export function isPrivileged({ type }: Subject, mode: number): boolean {
  return (mode & SET_ID_BITS) !== 0 || type === "character-device" || type === "block-device";
}
