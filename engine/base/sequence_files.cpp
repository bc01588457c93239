#include "base/sequence_files.hpp"

#include "base/text.hpp"

#include <fmt/core.h>

#include <functional>

#include <map>

namespace bp::base {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view digits = "0123456789";
constexpr std::size_t most_digits = 18;

/// A name with a number in it.
struct Pattern {
    std::string before;
    std::string after;
    std::size_t width = 0; ///< That the number is padded to.

    [[nodiscard]] std::optional<std::int64_t> number_in(std::string_view name) const {
        if (name.size() <= before.size() + after.size() || !name.starts_with(before) ||
            !name.ends_with(after)) {
            return std::nullopt;
        }
        name = name.substr(before.size(), name.size() - before.size() - after.size());
        const bool padded_right =
            width == 0 || name.size() == width || (name.size() > width && name.front() != '0');
        if (!padded_right || name.size() > most_digits ||
            name.find_first_not_of(digits) != std::string_view::npos) {
            return std::nullopt;
        }
        return base::parse_integer(name);
    }
};

/// As printf reads it: one %d or %04d, and %% for a per cent sign.
std::optional<Pattern> pattern_in(std::string_view name) {
    Pattern pattern;
    bool found = false;
    for (std::size_t at = 0; at < name.size(); ++at) {
        const std::size_t end = name.find_first_not_of(digits, at + 1);
        if (name[at] == '%' && !found && end != std::string_view::npos && name[end] == 'd') {
            pattern.width = base::parse_integer(name.substr(at + 1, end - at - 1)).value_or(0);
            found = true;
            at = end;
        } else {
            (found ? pattern.after : pattern.before) += name[at];
            at += name.substr(at).starts_with("%%") ? 1 : 0;
        }
    }
    return found ? std::optional(pattern) : std::nullopt;
}

/// Around the last number before the extension; all of the name if it has none.
Pattern pattern_around_number(const std::string& name) {
    const std::size_t last = name.find_last_of(digits, name.rfind('.'));
    if (last == std::string::npos) {
        return {.before = name};
    }
    const std::size_t first = name.find_last_not_of(digits, last) + 1; // npos + 1 is 0.
    return {name.substr(0, first), name.substr(last + 1)};
}

bool is_image_name(const std::string& name) {
    static const std::vector<std::string> extensions = base::split(
        ".bmp .cri .dds .dpx .exr .fits .gif .hdr .j2c .j2k .jls .jp2 .jpeg .jpg .jxl .pam .pbm "
        ".pcx .pfm .pgm .png .pnm .ppm .psd .qoi .ras .rgb .sgi .tga .tif .tiff .webp .xwd",
        ' ');
    const std::string extension = base::lower_case(fs::path(name).extension().string());
    return !name.starts_with('.') && std::ranges::find(extensions, extension) != extensions.end();
}

/// Sorted.
std::vector<std::string> names_in(const fs::path& folder) {
    std::error_code error;
    std::vector<std::string> names;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
        std::error_code ignored;
        if (!entry.is_directory(ignored)) {
            names.push_back(entry.path().filename());
        }
    }
    if (error) {
        throw Refusal("its folder cannot be read: " + error.message());
    }
    std::ranges::sort(names);
    return names;
}

std::vector<NumberedFile> matches(const std::vector<std::string>& names, const Pattern& pattern) {
    std::vector<NumberedFile> files;
    for (const std::string& name : names) {
        if (const auto number = pattern.number_in(name)) {
            files.push_back({name, *number});
        }
    }
    std::ranges::stable_sort(files, {}, &NumberedFile::number);
    const auto twin = std::ranges::adjacent_find(files, {}, &NumberedFile::number);
    if (twin != files.end()) {
        throw Refusal(fmt::format("'{}' and '{}' have the same number; choose with a pattern such "
                                  "as name.%04d.png",
                                  twin->name, std::next(twin)->name));
    }
    return files;
}

SequenceFiles longest_sequence_in(const fs::path& folder) {
    std::vector<std::string> names = names_in(folder);
    std::erase_if(names, std::not_fn(is_image_name));
    if (names.empty()) {
        throw Refusal("it is a folder with no images in it");
    }
    std::map<std::pair<std::string, std::string>, int> counts;
    for (const std::string& name : names) {
        const Pattern pattern = pattern_around_number(name);
        ++counts[{pattern.before, pattern.after}];
    }
    const auto& [longest, length] =
        *std::ranges::max_element(counts, {}, [](const auto& each) { return each.second; });
    SequenceFiles sequence{folder, matches(names, {longest.first, longest.second})};
    if (names.size() == 1) {
        sequence.files = {{names[0], 0}};
    } else if (length == 1 || sequence.files.empty()) {
        throw Refusal("its images are not numbered as one sequence, so they have no order");
    }
    sequence.others = std::ssize(names) - std::ssize(sequence.files);
    return sequence;
}

} // namespace

bool names_sequence(const std::string& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored) ||
           (!fs::exists(path, ignored) && pattern_in(fs::path(path).filename().string()));
}

SequenceFiles find_sequence(const std::string& path) {
    // Absolute, so that the files are still found after a change of working folder.
    const fs::path whole = fs::absolute(path);
    if (fs::is_directory(whole)) {
        return longest_sequence_in(whole);
    }
    const Pattern pattern = pattern_in(whole.filename().string()).value();
    SequenceFiles sequence{whole.parent_path(), matches(names_in(whole.parent_path()), pattern)};
    if (sequence.files.empty()) {
        throw Refusal("there is no such file, and none that matches it as a pattern");
    }
    return sequence;
}

} // namespace bp::base
