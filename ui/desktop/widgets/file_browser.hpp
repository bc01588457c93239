// A field for a path, over a list of what is in its folder.
#pragma once

#include <filesystem>
#include <vector>

namespace bp::desktop {

/// With the home folder in place of ~.
std::string expanded_path(const std::string& typed);

class FileBrowser {
public:
    /// The field takes the keyboard, with all of it selected.
    void start(const std::string& path);
    /// True when Enter is pressed or a file is double-clicked.
    bool draw(int rows);
    [[nodiscard]] std::string path() const { return expanded_path(typed_); }

private:
    struct Entry {
        std::string name;
        bool is_folder = false;
    };

    void list(const std::filesystem::path& folder);
    bool draw_entry(const Entry& entry);

    std::string typed_;
    bool wants_keyboard_ = false;
    std::filesystem::path folder_;
    std::vector<Entry> entries_;
    std::string fault_;
};

} // namespace bp::desktop
