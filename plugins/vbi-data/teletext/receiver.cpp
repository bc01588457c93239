#include "vbi-data/teletext/receiver.hpp"

#include "base/text.hpp"
#include "vbi-data/bits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

namespace bp::vbi::teletext {
namespace {

/// A byte with bad parity leaves what was there.
void store(std::span<const std::uint8_t> bytes, std::string& codes) {
    codes.resize(bytes.size(), ' ');
    for (std::size_t index = 0; index < bytes.size(); ++index) {
        codes[index] = is_odd(bytes[index]) ? static_cast<char>(bytes[index] & 0x7F) : codes[index];
    }
}

/// The header's option counts, within the region of a designation.
Sets with_option(Sets sets, unsigned option) {
    const unsigned first = (sets.first & ~7U) | option;
    return {first, sets.second == sets.first ? first : sets.second};
}

} // namespace

unsigned typed_region(const Context& context) {
    const std::vector<std::string> names = base::split(region_parameter.choices, '|');
    return static_cast<unsigned>(std::ranges::find(names, context.text(region_parameter)) -
                                 names.begin());
}

std::optional<PageNumber> typed_page(const Context& context, const Parameter& parameter) {
    const std::string text = base::lower_case(base::trimmed(context.text(parameter)));
    const std::optional<PageNumber> number = PageNumber::parse(text);
    if (text != "auto" && (!number || number->is_filler())) {
        throw Refusal(fmt::format("{}: '{}' is not a page from 100 to 899", parameter.id, text));
    }
    return number;
}

std::vector<Page> Receiver::take(const Packet& packet) {
    const std::optional<Address> address = address_of(packet);
    if (!address) {
        return {};
    }
    Magazine& own = magazines_.at(address->magazine - 1);
    std::vector<Page> complete;
    if (address->row == 0) {
        for (Magazine& magazine : magazines_) {
            if (magazine.open &&
                (&magazine == &own || (magazine.open->header.control & control::serial) != 0)) {
                stored_[magazine.open->header.number] = *magazine.open;
                complete.push_back(*std::move(magazine.open));
                magazine.open.reset();
            }
        }
        if (const std::optional<Header> header = header_of(packet);
            header && !header->number.is_filler()) {
            open(*header, packet);
        }
    } else if (address->row < rows && own.open) {
        store(std::span(packet).subspan(2), own.open->text.at(address->row));
    } else if (const auto sets =
                   address->row == 28 || address->row == 29 ? sets_of(packet) : std::nullopt) {
        own.sets = address->row == 29 ? sets : own.sets;
        if (own.open) {
            own.open->sets = with_option(*sets, own.open->header.national_option);
        }
    }
    return complete;
}

std::vector<Page> Receiver::open_pages() const {
    std::vector<Page> pages;
    for (const Magazine& magazine : magazines_) {
        if (magazine.open) {
            pages.push_back(*magazine.open);
        }
    }
    return pages;
}

void Receiver::open(const Header& header, const Packet& packet) {
    Magazine& magazine = magazines_.at(header.number.magazine() - 1);
    const auto earlier = stored_.find(header.number);
    const bool continues = earlier != stored_.end() && (header.control & control::erase) == 0 &&
                           earlier->second.header.subcode == header.subcode;
    constexpr unsigned cyrillic_region = 4;
    const Sets usual{8 * region_, region_ == cyrillic_region ? 0 : 8 * region_};
    Page& page = magazine.open.emplace(continues ? earlier->second
                                                 : Page{.sets = magazine.sets.value_or(usual)});
    page.header = header;
    page.sets = with_option(page.sets, header.national_option);
    store(std::span(packet).subspan(2 + header_text_column), page.text[0]);
}

} // namespace bp::vbi::teletext
