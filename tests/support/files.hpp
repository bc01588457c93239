// Scratch folders, and the test material that lies beside the checkout.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace bp::test {

/// An empty folder that is removed afterwards.
class Scratch {
public:
    Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch();

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    [[nodiscard]] std::string operator/(const std::string& name) const { return path_ / name; }
    /// Sorted, hidden ones included.
    [[nodiscard]] std::vector<std::string> names() const;

private:
    std::filesystem::path path_;
};

std::string read_file(const std::filesystem::path& path);
void write_file(const std::filesystem::path& path, std::string_view bytes);

std::filesystem::path source_folder();
std::filesystem::path build_folder();
std::filesystem::path shared_folder();

/// One of the standard test clips, made on first use and kept in $BACKPORCH_CLIPS or the build
/// folder. Call BP_NEED_SHARED first.
std::string clip(const std::string& name);

} // namespace bp::test

#define BP_NEED_SHARED()                                                                           \
    if (!std::filesystem::exists(bp::test::shared_folder() / "media"))                             \
    GTEST_SKIP() << "skipped: the shared test material is absent"
