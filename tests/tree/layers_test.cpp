// The script with which the build refuses an include that points the wrong way.
#include "support/files.hpp"
#include "support/matchers.hpp"
#include "support/process.hpp"

namespace bp::test {
namespace {

/// Checks a small tree in which `file` has that line.
Outcome layers_with(const std::string& file, const std::string& line) {
    const Scratch scratch;
    const auto add = [&](const std::string& name, const std::string& text) {
        std::filesystem::create_directories((scratch.path() / name).parent_path());
        write_file(scratch / name, text);
    };
    for (const char* header :
         {"engine/base/text.hpp", "engine/graph/node.hpp", "engine/transport/packet.hpp",
          "plugins/transport/words.hpp", "ui/draw/image.hpp"}) {
        add(header, "");
    }
    add(file, "// µ\n" + line + "\n");
    return run({"cmake", "-DROOT=" + scratch.path().string(), "-P",
                source_folder() / "engine/layers.cmake"});
}

TEST(Layers, LetIncludesPointDown) {
    for (const auto& [file, line] : {std::pair("ui/cli/a.cpp", R"(#include "base/text.hpp")"),
                                     {"plugins/dvb/a.cpp", R"(#include "transport/packet.hpp")"},
                                     {"plugins/transport/a.c", R"(#include "transport/words.hpp")"},
                                     {"ui/desktop/gpu/a.hpp", "#include <vulkan/vulkan.h>"}}) {
        const Outcome outcome = layers_with(file, line);
        EXPECT_EQ(outcome.status, 0) << outcome.err;
    }
}

TEST(Layers, RefuseAnyOtherAndNameTheFile) {
    for (const auto& [file, line, words] :
         {std::tuple("engine/signal/a.cpp", R"(#include "graph/node.hpp")", "is of engine/graph"),
          {"engine/signal/a.hpp", "#  include <graph/node.hpp> // Why; not", "is of engine/graph"},
          {"engine/graph/a.cpp", R"(#include "../../ui/draw/image.hpp")", "is of ui/draw"},
          {"plugins/dvb/coding/a.cpp", R"(#include "graph/node.hpp")", "not below plugins/dvb"},
          {"plugins/dvb/a.cpp", R"(#include "transport/words.hpp")", "is of plugins/transport"},
          {"engine/unlisted/a.cpp", R"(#include "base/text.hpp")", "not below engine/unlisted"},
          {"ui/cli/a.cpp", "#include <imgui.h>", "only ui/desktop"},
          {"engine/graph/a.cpp", "#include <oneapi/tbb/info.h>", "only engine/host"}}) {
        const Outcome outcome = layers_with(file, line);
        EXPECT_EQ(outcome.status, 1) << line;
        EXPECT_THAT(outcome.err,
                    AllOf(HasSubstr(file + std::string(": error: ")), HasSubstr(words)));
    }
}

TEST(Layers, AreCheckedBeforeTheProgramOrAPluginIsBuilt) {
    for (const char* target : {"backporch", "plugin_raw"}) {
        EXPECT_THAT(run({"ninja", "-C", build_folder(), "-t", "commands", target}).out,
                    HasSubstr("engine/layers.cmake"));
    }
}

} // namespace
} // namespace bp::test
