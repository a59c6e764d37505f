// A name service, as LDAP's is one: it knows a user and a group that are in no file. The C library loads it as libnss_test.so.2.
#include <grp.h>
#include <nss.h>
#include <pwd.h>
#include <string.h>

static struct passwd user = {"far.away", "x", 70001, 70002, "", "/", "/bin/false"};
static char *members[] = {0};
static struct group group = {"domain users", "x", 70002, members};

#define ANSWER(isKnown, answer) return (isKnown) ? (*result = answer, NSS_STATUS_SUCCESS) : NSS_STATUS_NOTFOUND

enum nss_status _nss_test_getpwnam_r(const char *name, struct passwd *result) { ANSWER(!strcmp(name, user.pw_name), user); }
enum nss_status _nss_test_getpwuid_r(uid_t uid, struct passwd *result) { ANSWER(uid == user.pw_uid, user); }
enum nss_status _nss_test_getgrnam_r(const char *name, struct group *result) { ANSWER(!strcmp(name, group.gr_name), group); }
enum nss_status _nss_test_getgrgid_r(gid_t gid, struct group *result) { ANSWER(gid == group.gr_gid, group); }
