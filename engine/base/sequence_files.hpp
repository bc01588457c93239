// Finds the numbered images that a folder or a pattern stands for.
#pragma once

#include <backporch/call.hpp>

#include <filesystem>

namespace bp::base {

struct NumberedFile {
    std::string name;
    std::int64_t number = 0;
};

struct SequenceFiles {
    std::filesystem::path folder;
    /// At least one, in rising order of number.
    std::vector<NumberedFile> files;
    /// The folder's images that belong to no such sequence.
    std::int64_t others = 0;
};

/// True for a folder, and for a name with %d or %04d that no file really has.
bool names_sequence(const std::string& path);

/// Refuses a folder without images, and a pattern that nothing matches.
SequenceFiles find_sequence(const std::string& path);

} // namespace bp::base
