#include "vbi-data/teletext/tti.hpp"

#include "base/failure.hpp"
#include "base/files.hpp"
#include "base/text.hpp"
#include "base/text_file.hpp"
#include "base/unicode.hpp"
#include "vbi-data/bits.hpp"
#include "vbi-data/text/srt.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi::teletext {
namespace {

constexpr std::size_t most_pages = 20'000;
constexpr char32_t first_typed = 0xA0;

/// Old files hold control codes as bytes from 0x80, which Windows-1252 would make into letters.
std::string read_pages_text(const std::string& path, Losses& losses) {
    const base::InputFile file(path);
    const std::string bytes = file.read(0, (most_text_megabytes << 20) + 1);
    const bool is_wide = bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
                         bytes.substr(0, 2).find('\0') != std::string::npos;
    if (is_wide || bytes.size() > most_text_megabytes << 20 || base::is_utf8(bytes)) {
        return base::read_text_file(path, most_text_megabytes).text;
    }
    std::u32string latin_1;
    for (const char byte : bytes.substr(bytes.starts_with("\uFEFF") ? 3 : 0)) {
        latin_1 += static_cast<std::uint8_t>(byte);
    }
    if (std::ranges::max(latin_1) >= first_typed) {
        losses.add("it is not UTF-8 and its letters have been read as Latin-1; if it is in another "
                   "code page, save it as UTF-8");
    }
    return base::encoded(latin_1);
}

/// A control code is an escape and a letter, or has 0x80 added. 0x10 stands for a carriage return.
std::u32string unescaped(std::string_view text) {
    std::u32string characters;
    bool follows_escape = false;
    for (const char32_t character : composed(base::decoded(text))) {
        if (std::exchange(follows_escape, false) && character < 0x80) {
            characters += character & 0x3F;
        } else if (character == code::escape) {
            follows_escape = true;
        } else if (character == 0x10) {
            characters += code::double_height;
        } else {
            characters += character < first_typed ? character & 0x7F : character;
        }
    }
    characters.erase(characters.find_last_not_of(U' ') + 1);
    return characters;
}

unsigned hex_in(std::string_view text, std::size_t digits, const char* what) {
    if (const std::optional<unsigned> value = parse_hex(text, digits)) {
        return *value;
    }
    throw Failure::refused(fmt::format("'{}' is not {}", text.substr(0, 20), what));
}

int number_in(std::string_view text, int most, const char* what) {
    const std::optional<std::int64_t> number = base::parse_integer(base::trimmed(text));
    if (!number || *number < 0 || *number > most) {
        throw Failure::refused(
            fmt::format("'{}' is not {} from 0 to {}", text.substr(0, 20), what, most));
    }
    return static_cast<int>(*number);
}

/// A page as its file has it.
struct Draft {
    struct Row {
        std::u32string characters;
        int line = 0;
    };

    Page page;
    bool has_number = false;
    bool is_sent = true;
    unsigned region = 0;
    std::array<Row, rows> text;
    std::vector<std::pair<int, std::u32string>> enhancements;
    std::optional<std::array<PageNumber, 6>> links;
};

/// Each character of such a row holds six bits.
Packet enhancement_packet(Address address, std::u32string characters) {
    characters.resize(columns, 0);
    std::array<unsigned, 13> triplets{};
    for (int index = 0; index < columns - 1; ++index) {
        triplets.at(index / 3) |= (characters[index + 1] & 0x3F) << (6 * (index % 3));
    }
    return triplets_packet(address, characters[0] & 0xF, triplets);
}

class Parser {
public:
    Parser(std::optional<Sets> sets, Losses& losses) : sets_(sets), losses_(losses) {}

    void take(std::string_view line, int number) {
        const std::size_t comma = line.find(',');
        const std::string command = base::lower_case(base::trimmed(line.substr(0, comma)));
        const std::string_view rest = comma == std::string_view::npos ? "" : line.substr(comma + 1);
        if (command == "pn") {
            start_page(base::trimmed(rest));
        } else if (command == "ol") {
            add_row(rest, number);
        } else if (command == "sc") {
            draft_.page.header.subcode = hex_in(rest, 4, "a subcode of four digits");
        } else if (command == "ps") {
            set_status(hex_in(rest, 4, "a status of four hexadecimal digits"));
        } else if (command == "re") {
            draft_.region = number_in(rest, 15, "a region");
        } else if (command == "ct") {
            draft_.page.seconds =
                std::max(1, number_in(rest.substr(0, rest.find(',')), 9999, "a time"));
        } else if (command == "fl") {
            set_links(rest);
        } else if (command.size() != 2 || comma == std::string_view::npos) {
            throw Failure::refused(
                "it is not a command of two letters and a comma, such as PN,10000");
        }
    }

    std::vector<Page> finish() {
        if (!draft_.has_number) {
            throw Failure::refused("it has no page number, such as PN,10000");
        }
        end_page();
        if (pages_.empty()) {
            throw Failure::refused("it has no page to send: each PS lacks the bit 8000");
        }
        return std::move(pages_);
    }

private:
    void start_page(std::string_view text) {
        const std::optional<PageNumber> number = PageNumber::parse(text.substr(0, 3));
        if (!number || number->is_filler() || text.size() > 5) {
            throw Failure::refused(
                fmt::format("'{}' is not a page and subpage such as 10000", text.substr(0, 20)));
        }
        if (draft_.has_number) {
            end_page();
        }
        draft_.has_number = true;
        draft_.page.header.number = *number;
        draft_.page.header.subcode = text.size() > 3 ? hex_in(text.substr(3), 2, "a subpage") : 0;
    }

    void set_status(unsigned status) {
        Header& header = draft_.page.header;
        header.control = (bits_of(status, 0, 6) << 5) | (bits_of(status, 14, 1) << 4);
        header.national_option =
            (bits_of(status, 7, 1) << 2) | (bits_of(status, 8, 1) << 1) | bits_of(status, 9, 1);
        draft_.is_sent = bits_of(status, 15, 1) != 0;
    }

    void set_links(std::string_view text) {
        const std::vector<std::string> items = base::split(text, ',');
        auto& links = draft_.links.emplace();
        for (std::size_t index = 0; index < links.size(); ++index) {
            const auto link = index < items.size() ? PageNumber::parse(items[index]) : std::nullopt;
            links.at(index) = link.value_or(PageNumber::filler(8));
        }
    }

    void add_row(std::string_view text, int number) {
        const std::size_t comma = std::min(text.find(','), text.size());
        const int row = number_in(text.substr(0, comma), 29, "a row");
        std::u32string characters = unescaped(text.substr(std::min(comma + 1, text.size())));
        if (row == 26 || row == 28) {
            draft_.enhancements.emplace_back(row, std::move(characters));
        } else if (row >= rows) {
            losses_.add(fmt::format("row {} is not sent", row));
        } else if (row > 0) {
            draft_.text.at(row) = {std::move(characters), number};
        }
    }

    /// The letters of the rows, without what stands for blocks.
    [[nodiscard]] std::u32string words() const {
        std::u32string all;
        for (const Draft::Row& row : draft_.text) {
            bool is_among_blocks = false;
            for (const char32_t one : row.characters) {
                is_among_blocks =
                    code::is_block_ink(one) || (is_among_blocks && !code::is_text_ink(one));
                all += one >= first_typed || (one > U' ' && !is_among_blocks) ? one : U' ';
            }
        }
        return all;
    }

    std::string typed_row(std::u32string_view characters, Sets sets) {
        std::u32string sendable;
        bool is_among_blocks = false;
        for (const char32_t one : characters) {
            is_among_blocks =
                code::is_block_ink(one) || (is_among_blocks && !code::is_text_ink(one));
            sendable += losses_.sendable({&one, 1}, [&](char32_t character) {
                return character < U' ' || character == 0x7F ||
                       (is_among_blocks && character < 0x80) || can_send(sets, character);
            });
        }
        return typeset(sendable, sets);
    }

    void set_rows(Page& page) {
        const std::u32string all = words();
        const bool is_typed =
            std::ranges::any_of(all, [](char32_t one) { return one >= first_typed; });
        const unsigned declared = (8 * draft_.region) + page.header.national_option;
        page.sets = {declared, CharacterSet::designated(declared).is_cyrillic() ? 0 : declared};
        page.sets = sets_.value_or(is_typed ? best_sets_for(all, page.sets) : page.sets);
        page.header.national_option = page.sets.first % 8;
        for (int row = 1; row < rows; ++row) {
            const auto& [characters, line] = draft_.text.at(row);
            std::string& codes = page.text.at(row);
            losses_.move_to(line);
            codes = is_typed ? typed_row(characters, page.sets) : base::encoded(characters);
            if (codes.size() > columns) {
                losses_.add("a row holds 40 characters, and the rest is left out");
            }
        }
    }

    void end_page() {
        Page page = draft_.page;
        const int magazine = page.header.number.magazine();
        if (draft_.links) {
            page.extras.push_back(links_packet(magazine, *draft_.links));
        }
        for (const auto& [row, characters] : draft_.enhancements) {
            page.extras.push_back(enhancement_packet({magazine, row}, characters));
        }
        if (draft_.is_sent) {
            set_rows(page);
            pages_.push_back(std::move(page));
        } else {
            losses_.add(fmt::format("page {} is not sent, as its PS lacks the bit 8000",
                                    page.header.number.to_string()));
        }
        if (pages_.size() > most_pages) {
            throw Failure::refused(
                fmt::format("it has more pages than the limit of {}", most_pages));
        }
        // The status, the region and the time hold for the following pages too.
        draft_.text = {};
        draft_.enhancements.clear();
        draft_.links.reset();
    }

    std::optional<Sets> sets_;
    Losses& losses_;
    Draft draft_;
    std::vector<Page> pages_;
};

} // namespace

std::vector<Page> read_tti(const std::string& path, std::optional<Sets> sets, Losses& losses) {
    return parse_tti(read_pages_text(path, losses), sets, losses);
}

std::vector<Page> parse_tti(std::string_view text, std::optional<Sets> sets, Losses& losses) {
    Parser parser(sets, losses);
    int number = 0;
    for (std::string_view line : base::lines_of(text)) {
        losses.move_to(++number);
        // Joined files have a byte order mark before each part.
        line.remove_prefix(line.starts_with("\uFEFF") ? 3 : 0);
        try {
            if (line.find_first_not_of(" \t\x1A\u00A0") != std::string_view::npos) {
                parser.take(line, number);
            }
        } catch (const Failure& failure) {
            throw failure.in(fmt::format("line {}", number));
        }
    }
    return parser.finish();
}

} // namespace bp::vbi::teletext
