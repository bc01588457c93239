// Text files as people save them.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace bp::base {

struct TextFile {
    /// In UTF-8, without a byte order mark.
    std::string text;
    /// It was neither UTF-8 nor UTF-16, and has been read in the code page.
    bool is_guessed = false;
};

inline constexpr const char* usual_code_page = "Windows-1252";

/// Throws a Failure if the file cannot be read, or is larger than the limit.
TextFile read_text_file(const std::string& path, std::size_t most_megabytes,
                        const char* code_page = usual_code_page);
/// The start of a file in lower case, to know its kind by. Empty unless it may be text.
std::string opening_of(const std::string& path);
/// Throws a Failure.
void write_text_file(const std::string& path, std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);
/// Lines end in LF, CR LF or CR.
std::vector<std::string_view> lines_of(std::string_view text);

/// As in a URL (RFC 3986), with slashes left as they are.
std::string percent_encoded(std::string_view text);
std::string percent_decoded(std::string_view text);

} // namespace bp::base
