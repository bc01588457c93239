#include <gtest/gtest.h>

#include <cstdlib>

int main(int argc, char** argv) {
    // Property tests are seeded, unless the caller chooses otherwise.
    setenv("RC_PARAMS", "seed=625", 0);
    // The user's own plugins and caches play no part.
    for (const char* variable : {"XDG_CACHE_HOME", "XDG_DATA_HOME"}) {
        setenv(variable, BUILD_DIR "/tests/home", 1);
    }
    unsetenv("BACKPORCH_PLUGIN_PATH");
    testing::InitGoogleTest(&argc, argv);
    return RUN_ALL_TESTS();
}
