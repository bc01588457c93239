#include "base/text_file.hpp"

#include "base/failure.hpp"
#include "base/text.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iconv.h>

namespace bp::base {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> recoded(std::string bytes, const char* encoding) {
    iconv_t coder = iconv_open("UTF-8", encoding);
    if (reinterpret_cast<std::intptr_t>(coder) == -1) {
        return std::nullopt;
    }
    std::string text(3 * bytes.size(), '\0');
    char* from = bytes.data();
    char* to = text.data();
    std::size_t unread = bytes.size();
    std::size_t room = text.size();
    iconv(coder, &from, &unread, &to, &room);
    iconv_close(coder);
    text.resize(text.size() - room);
    return unread == 0 ? std::optional(std::move(text)) : std::nullopt;
}

/// Null unless it is UTF-16, which without a mark shows in the zeros of a first ASCII letter.
const char* wide_encoding_of(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
        return "UTF-16";
    }
    if (bytes.size() < 2 || (bytes[0] == 0) == (bytes[1] == 0)) {
        return nullptr;
    }
    return bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE";
}

std::string bytes_at_start(const std::string& path, std::size_t count) {
    std::string bytes(count, '\0');
    std::ifstream file(path, std::ios::binary);
    file.read(bytes.data(), static_cast<std::streamsize>(count));
    bytes.resize(file.gcount());
    return bytes;
}

} // namespace

TextFile read_text_file(const std::string& path, std::size_t most_megabytes,
                        const char* code_page) {
    std::error_code error;
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (error) {
        throw Failure::refused(error.message());
    }
    if (size > most_megabytes << 20) {
        throw Failure::refused(fmt::format("it is larger than the limit of {} MB", most_megabytes));
    }
    std::string bytes = bytes_at_start(path, size);
    if (bytes.size() != size) {
        throw Failure::failed(std::strerror(errno));
    }
    const char* wide = wide_encoding_of(bytes);
    if (wide == nullptr && is_utf8(bytes)) {
        bytes.erase(0, bytes.starts_with(utf8_mark) ? utf8_mark.size() : 0);
        return {std::move(bytes)};
    }
    auto text = recoded(std::move(bytes), wide != nullptr ? wide : code_page);
    if (!text) {
        throw Failure::refused(fmt::format("it is not text in UTF-8, UTF-16 or {}", code_page));
    }
    return {*std::move(text), wide == nullptr};
}

std::string opening_of(const std::string& path) {
    std::string bytes = bytes_at_start(path, 4096);
    if (const char* wide = wide_encoding_of(bytes)) {
        // The last letter may be cut in two.
        bytes = recoded(bytes, wide)
                    .value_or(recoded(bytes.substr(0, bytes.size() - 2), wide).value_or(""));
    }
    const auto is_binary = [](char byte) { return byte >= 0 && byte < '\t'; };
    return std::ranges::any_of(bytes, is_binary) ? "" : lower_case(bytes);
}

void write_text_file(const std::string& path, std::string_view text) {
    std::ofstream file(path, std::ios::binary);
    file << text;
    file.close();
    if (!file) {
        throw Failure::failed(std::strerror(errno));
    }
}

bool is_utf8(std::string_view text) {
    const auto is_ascii = [](char byte) { return (byte & 0x80) == 0; };
    return std::ranges::all_of(text, is_ascii) || recoded(std::string(text), "UTF-8");
}

std::vector<std::string_view> lines_of(std::string_view text) {
    std::vector<std::string_view> lines;
    while (!text.empty()) {
        lines.push_back(text.substr(0, text.find_first_of("\r\n")));
        text.remove_prefix(lines.back().size());
        text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    }
    return lines;
}

std::string percent_encoded(std::string_view text) {
    std::string encoded;
    for (const char letter : text) {
        const bool is_plain = (letter >= '0' && letter <= '9') ||
                              (letter >= 'a' && letter <= 'z') ||
                              (letter >= 'A' && letter <= 'Z') ||
                              std::string_view("-._~/").find(letter) != std::string_view::npos;
        encoded += is_plain ? std::string(1, letter)
                            : fmt::format("%{:02X}", static_cast<unsigned char>(letter));
    }
    return encoded;
}

std::string percent_decoded(std::string_view text) {
    std::string decoded;
    while (!text.empty()) {
        unsigned char code = 0;
        const bool is_escape =
            text[0] == '%' && text.size() >= 3 &&
            std::from_chars(&text[1], &text[2] + 1, code, 16).ptr == &text[2] + 1;
        decoded += is_escape ? static_cast<char>(code) : text[0];
        text.remove_prefix(is_escape ? 3 : 1);
    }
    return decoded;
}

} // namespace bp::base
