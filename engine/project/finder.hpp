// Looks for media in a folder: by path, then by file name, clip name and reel.
#pragma once

#include "project/project.hpp"

#include <filesystem>

namespace bp::project {

/// Whether there is a file at the path, or a folder for the image sequence that it names.
bool is_present(const std::string& path);
/// Not hidden, and not a list, a log or the like.
bool may_be_media(const std::filesystem::path& file);
/// The last part of a path from any system.
std::string file_name_of(const std::string& path);

class Finder {
public:
    /// It looks up to three folders down, the nearest first, and at no more than 100,000 names.
    explicit Finder(std::filesystem::path folder);

    /// The files that fit best: none, one, or several between which it cannot choose.
    [[nodiscard]] std::vector<std::string> find(const Medium& medium);

private:
    struct File {
        std::string path;
        int depth = 0;
    };

    void list_files();
    [[nodiscard]] std::vector<std::string> named(const std::string& name,
                                                 const Medium& medium) const;

    std::filesystem::path folder_;
    bool is_listed_ = false;
    /// By name in lower case, with and without the extension.
    std::multimap<std::string, File> files_;
};

struct Relinking {
    int found = 0;
    int missing = 0;
    /// A sentence for each medium that several files would fit.
    std::vector<std::string> doubts;
};
/// Gives a path to each medium whose file is not there, if the folder has one.
Relinking relink(Project& project, const std::filesystem::path& folder);

} // namespace bp::project
