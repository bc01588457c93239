// Files that come with Backporch, and the user's own of the same kinds.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace bp::base {

/// share/backporch, in the installation or the build tree.
std::filesystem::path shipped_folder();
/// Ours within one of the XDG base directories.
std::filesystem::path user_folder(const char* variable, const char* under_home);

/// Removes a cache's oldest files.
void keep_the_newest(const std::filesystem::path& folder, std::size_t most);

struct AssetKind {
    const char* folder;
    const char* extension;
    /// For messages.
    const char* noun;

    /// The user's come first.
    [[nodiscard]] std::vector<std::filesystem::path> files() const;
    /// Those of Backporch and the user's, in order.
    [[nodiscard]] std::vector<std::string> names() const;
    /// From a name, the user's first, or from a path. Throws a Failure that lists the names.
    [[nodiscard]] std::filesystem::path find(const std::string& name) const;
    [[nodiscard]] std::filesystem::path shipped(const std::string& name) const;
    [[nodiscard]] std::filesystem::path users_folder() const;
};

inline constexpr AssetKind qc_profiles{"qc", ".ini", "profile"};
/// All others take from it what they leave out.
inline constexpr const char* default_qc_profile = "ebu";

inline constexpr AssetKind chain_presets{"chains", ".chain", "preset"};

} // namespace bp::base
