/* A shared object that crashes as it is loaded, or hangs. */
#include <signal.h>
#include <unistd.h>

__attribute__((constructor)) static void go_wrong(void) {
#ifdef HANGS
    for (;;) {
        pause();
    }
#else
    raise(SIGSEGV);
#endif
}
