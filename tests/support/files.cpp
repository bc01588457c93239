#include "support/files.hpp"

#include "support/process.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace bp::test {

namespace fs = std::filesystem;

Scratch::Scratch() {
    std::string pattern = fs::temp_directory_path() / "backporch-test-XXXXXX";
    if (mkdtemp(pattern.data()) == nullptr) {
        throw std::system_error(errno, std::generic_category(), pattern);
    }
    path_ = pattern;
}

Scratch::~Scratch() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
}

std::vector<std::string> Scratch::names() const {
    std::vector<std::string> found;
    for (const auto& entry : fs::directory_iterator(path_)) {
        found.push_back(entry.path().filename());
    }
    std::ranges::sort(found);
    return found;
}

std::string read_file(const fs::path& path) {
    const std::ifstream file(path, std::ios::binary);
    if (!file) {
        throw std::runtime_error("cannot read " + path.string());
    }
    std::ostringstream bytes;
    bytes << file.rdbuf();
    return std::move(bytes).str();
}

void write_file(const fs::path& path, std::string_view bytes) {
    std::ofstream file(path, std::ios::binary);
    if (!(file << bytes).flush()) {
        throw std::runtime_error("cannot write " + path.string());
    }
}

fs::path source_folder() {
    return SOURCE_DIR;
}

fs::path build_folder() {
    return BUILD_DIR;
}

fs::path shared_folder() {
    return source_folder().parent_path() / "shared";
}

std::string clip(const std::string& name) {
    const char* chosen = std::getenv("BACKPORCH_CLIPS");
    const fs::path folder = chosen != nullptr ? fs::path(chosen) : build_folder() / "clips";
    if (!fs::exists(folder / name)) {
        fs::create_directories(folder);
        const Outcome made = run({"flock", folder / ".lock", "bash",
                                  shared_folder() / "media" / "make-clips", folder, name});
        if (made.status != 0) {
            throw std::runtime_error("could not make " + name + ": " + made.err);
        }
    }
    return folder / name;
}

} // namespace bp::test
