// Outputs appear whole or not at all: they are written in a hidden folder, then renamed.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace bp::graph {

/// Its functions throw a Failure. Unless committed, it leaves nothing behind.
class Staging {
public:
    /// `inputs` are never replaced, even if `may_replace`.
    Staging(const std::string& output, bool may_replace, std::vector<std::string> inputs);
    Staging(const Staging&) = delete;
    Staging& operator=(const Staging&) = delete;
    ~Staging();

    /// Where to write. Other files may be put beside it.
    [[nodiscard]] std::string path() const;
    void write(std::string_view bytes) const;

    /// Refuses now what commit() would refuse of the files written so far.
    void check() const;
    void commit() const;
    /// Files that fit the name of a sequence, and that commit() will not replace.
    [[nodiscard]] int strays() const;

private:
    void make_folder();
    [[nodiscard]] std::vector<std::filesystem::path> staged_files() const;
    [[nodiscard]] std::filesystem::path target_of(const std::filesystem::path& staged) const;
    void check_target(const std::filesystem::path& target) const;

    std::filesystem::path output_;
    /// The output, through any symbolic link.
    std::filesystem::path target_;
    bool may_replace_;
    std::vector<std::string> inputs_;
    std::filesystem::path folder_;
    int lock_ = -1;
};

} // namespace bp::graph
