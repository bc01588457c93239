#include "lessons/arrangement.hpp"

#include "base/failure.hpp"
#include "base/settings_file.hpp"
#include "base/text.hpp"
#include "session/layout.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iterator>

namespace bp::lessons {
namespace {

class Parser {
public:
    explicit Parser(std::string_view text) : rest_(text) {}

    Arrangement whole() {
        Arrangement all = column(0);
        if (!base::trimmed(rest_).empty()) {
            throw Failure::refused(
                fmt::format("'|' or '/' is missing before '{}'", base::trimmed(rest_)));
        }
        return all;
    }

private:
    static Arrangement gathered(std::vector<Arrangement> parts, bool is_row) {
        return parts.size() == 1 ? parts.front()
                                 : Arrangement{.is_row = is_row, .parts = std::move(parts)};
    }

    Arrangement column(int depth) {
        std::vector parts{row(depth)};
        while (take('/')) {
            parts.push_back(row(depth));
        }
        return gathered(std::move(parts), false);
    }

    Arrangement row(int depth) {
        std::vector parts{part(depth)};
        while (take('|')) {
            parts.push_back(part(depth));
        }
        return gathered(std::move(parts), true);
    }

    Arrangement part(int depth) {
        if (depth > session::most_tiles) {
            throw Failure::refused("its brackets are nested too deeply");
        }
        Arrangement made = take('(') ? bracketed(depth) : tile();
        if (take('*')) {
            made.share = base::number_in(word(), "");
            if (made.share < 0.01 || made.share > 1000) {
                throw Failure::refused("a share must be from 0.01 to 1000");
            }
        }
        return made;
    }

    Arrangement bracketed(int depth) {
        Arrangement inner = column(depth + 1);
        if (!take(')')) {
            throw Failure::refused("a bracket is not closed");
        }
        return inner;
    }

    Arrangement tile() {
        if (++tiles_ > session::most_tiles) {
            throw Failure::refused(fmt::format("a page has at most {} tiles", session::most_tiles));
        }
        Arrangement made{.tile = std::string(word())};
        if (made.tile.empty()) {
            throw Failure::refused("the name of a tile is missing");
        }
        return made;
    }

    bool take(char sign) {
        rest_ = base::trimmed(rest_);
        const bool is_there = rest_.starts_with(sign);
        rest_.remove_prefix(is_there ? 1 : 0);
        return is_there;
    }

    std::string_view word() {
        rest_ = base::trimmed(rest_);
        const std::string_view found = rest_.substr(0, rest_.find_first_of("|/*() "));
        rest_.remove_prefix(found.size());
        return found;
    }

    std::string_view rest_;
    int tiles_ = 0;
};

} // namespace

Arrangement Arrangement::parse(std::string_view text) {
    const std::string plain = base::plain_value(text);
    return Parser(plain).whole();
}

std::string Arrangement::to_string() const {
    std::vector<std::string> words;
    for (const Arrangement& part : parts) {
        const std::string inner = part.parts.empty() ? part.tile : '(' + part.to_string() + ')';
        words.push_back(part.share == 1 ? inner : fmt::format("{}*{:.4g}", inner, part.share));
    }
    return parts.empty() ? tile : base::join(words, is_row ? " | " : " / ");
}

std::vector<std::string> Arrangement::tiles() const {
    std::vector<std::string> all;
    for (const Arrangement& part : parts) {
        std::ranges::copy(part.tiles(), std::back_inserter(all));
    }
    return parts.empty() ? std::vector{tile} : all;
}

std::vector<draw::Rectangle> Arrangement::places(const draw::Rectangle& room, int gap) const {
    if (parts.empty()) {
        return {room};
    }
    double shares = 0;
    for (const Arrangement& part : parts) {
        shares += part.share;
    }
    const int length = (is_row ? room.width : room.height) + gap;
    std::vector<draw::Rectangle> all;
    double taken = 0;
    int start = 0;
    for (const Arrangement& part : parts) {
        taken += part.share;
        const auto next = static_cast<int>(std::lround(length * taken / shares));
        draw::Rectangle own = room;
        (is_row ? own.left : own.top) += start;
        (is_row ? own.width : own.height) = std::max(next - start - gap, 1);
        std::ranges::copy(part.places(own, gap), std::back_inserter(all));
        start = next;
    }
    return all;
}

} // namespace bp::lessons
