#include "vbi-data/text/losses.hpp"

#include "base/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace bp::vbi {
namespace {

struct Accent {
    char32_t mark;
    std::u32string_view bare;
    std::u32string_view accented;
};

constexpr std::array accents{
    Accent{U'\u0300', U"AEIOUaeiou", U"ÀÈÌÒÙàèìòù"},
    Accent{U'\u0301', U"AEIOUYCNSZaeiouycnszГКгк", U"ÁÉÍÓÚÝĆŃŚŹáéíóúýćńśźЃЌѓќ"},
    Accent{U'\u0302', U"AEIOUaeiou", U"ÂÊÎÔÛâêîôû"},
    Accent{U'\u0303', U"ANOano", U"ÃÑÕãñõ"},
    Accent{U'\u0304', U"AEIUaeiu", U"ĀĒĪŪāēīū"},
    Accent{U'\u0306', U"AGagИиУу", U"ĂĞăğЙйЎў"},
    Accent{U'\u0307', U"EIZez", U"ĖİŻėż"},
    Accent{U'\u0308', U"AEIOUaeiouyЕеІі", U"ÄËÏÖÜäëïöüÿЁёЇї"},
    Accent{U'\u030A', U"AUau", U"ÅŮåů"},
    Accent{U'\u030B', U"OUou", U"ŐŰőű"},
    Accent{U'\u030C', U"CDENRSTZcdenrstz", U"ČĎĚŇŘŠŤŽčďěňřšťž"},
    Accent{U'\u0327', U"CSTcst", U"ÇŞŢçşţ"},
    Accent{U'\u0328', U"AEIUaeiu", U"ĄĘĮŲąęįų"},
    Accent{U'\u0338', U"OLol", U"ØŁøł"},
};

std::u32string stand_in(char32_t character) {
    for (const Accent& accent : accents) {
        if (const std::size_t at = accent.accented.find(character); at != std::string::npos) {
            return {accent.bare[at]};
        }
    }
    switch (character) {
    case U'ß':
        return U"ss";
    case U'œ':
        return U"oe";
    case U'æ':
        return U"ae";
    case U'[':
        return U"(";
    case U']':
        return U")";
    case U'♪':
    case U'♫':
        return U"#";
    default:
        return U"?";
    }
}

} // namespace

std::u32string plain_form(char32_t character) {
    const auto is_one_of = [=](std::u32string_view some) {
        return some.find(character) != std::string::npos;
    };
    if (is_one_of(U"‘’‚′")) {
        return U"'";
    }
    if (is_one_of(U"“”„«»″")) {
        return U"\"";
    }
    if (is_one_of(U"‐‑–—−")) {
        return U"-";
    }
    if (is_one_of(U"\t\u00A0\u2009\u202F")) {
        return U" ";
    }
    if (is_one_of(U"\u00AD\u200B\u200E\u200F\uFEFF")) {
        return U"";
    }
    return character == U'…' ? U"..." : std::u32string{character};
}

std::u32string composed(std::u32string_view text) {
    std::u32string joined;
    for (const char32_t character : text) {
        const auto* const accent = std::ranges::find(accents, character, &Accent::mark);
        const std::size_t at = accent == accents.end() || joined.empty()
                                   ? std::string::npos
                                   : accent->bare.find(joined.back());
        if (at == std::string::npos) {
            joined += character;
        } else {
            joined.back() = accent->accented[at];
        }
    }
    return joined;
}

std::u32string Losses::sendable(std::u32string_view text, const CanSend& can_send) {
    std::u32string sent;
    for (const char32_t character : text) {
        std::u32string form =
            can_send(character) ? std::u32string{character} : plain_form(character);
        if (!std::ranges::all_of(form, can_send)) {
            form = stand_in(character);
            form = std::ranges::all_of(form, can_send) ? form : U"?";
            const std::string shown = character < U' ' ? "" : base::encoded({&character, 1});
            add(fmt::format("'{}' (U+{:04X}) cannot be sent, and goes as '{}'", shown,
                            static_cast<std::uint32_t>(character), base::encoded(form)));
        }
        sent += form;
    }
    return sent;
}

void Losses::add(const std::string& what) {
    ++losses_.try_emplace(what, Loss{line_}).first->second.count;
}

void Losses::report(const Context& context, const std::string& path) const {
    constexpr std::size_t most_told = 20;
    std::vector<std::pair<std::string, Loss>> in_order(losses_.begin(), losses_.end());
    std::ranges::stable_sort(in_order, {}, [](const auto& entry) { return entry.second.line; });
    for (const auto& [what, loss] :
         std::span(in_order).first(std::min(in_order.size(), most_told))) {
        context.warn(fmt::format("{}: {}{}{}", path,
                                 loss.line > 0 ? fmt::format("line {}: ", loss.line) : "", what,
                                 loss.count > 1 ? fmt::format(" ({} times)", loss.count) : ""));
    }
    if (in_order.size() > most_told) {
        context.warn(fmt::format("{}: {} more kinds of thing cannot be sent as they are", path,
                                 in_order.size() - most_told));
    }
}

} // namespace bp::vbi
