#include "vbi-data/teletext/schedules.hpp"

#include "base/failure.hpp"
#include "base/files.hpp"
#include "base/unicode.hpp"
#include "vbi-data/teletext/characters.hpp"

#include <fmt/core.h>

#include <cstring>
#include <memory>

namespace bp::vbi::teletext {
namespace {

constexpr int frames_a_second = 25;
constexpr std::int64_t most_recorded_megabytes = 512;

/// The slots of one page.
struct Turn {
    std::int64_t header = 0;
    std::int64_t first_row = 0;
    /// The filler that completes it.
    std::int64_t last = 0;

    static Turn from(std::int64_t header, std::size_t packets, const Slots& slots) {
        const std::int64_t first_row =
            packets == 0 ? header + 1 : slots.first_of_next_field(header);
        return {header, first_row, first_row + static_cast<std::int64_t>(packets)};
    }

    [[nodiscard]] std::optional<Packet> packet(std::int64_t slot, std::int64_t frame,
                                               const Page& page, const Masthead& masthead) const {
        if (slot == header) {
            return masthead.header(page, frame);
        }
        if (slot == last) {
            return masthead.filler(page.header.number.magazine(), frame);
        }
        const std::vector<Packet> packets = page.packets();
        const std::int64_t index = slot - first_row;
        return index >= 0 && index < std::ssize(packets) ? std::optional(packets[index])
                                                         : std::nullopt;
    }
};

struct Carousel {
    std::vector<Page> subpages;
    Turn turn;

    /// Each stays for its time, and at least for one round of all pages.
    [[nodiscard]] const Page& subpage_in(std::int64_t round, std::int64_t round_frames) const {
        const auto rounds_of = [&](const Page& page) {
            return ((std::int64_t{page.seconds} * frames_a_second) + round_frames - 1) /
                   round_frames;
        };
        std::int64_t cycle = 0;
        for (const Page& page : subpages) {
            cycle += rounds_of(page);
        }
        round %= std::max<std::int64_t>(cycle, 1);
        return *std::ranges::find_if(
            subpages, [&](const Page& page) { return (round -= rounds_of(page)) < 0; });
    }
};

std::vector<Carousel> carousels_of(std::vector<Page> pages, const Slots& slots) {
    std::ranges::stable_sort(pages, {}, [](const Page& page) { return page.header.number; });
    std::vector<Carousel> carousels;
    for (Page& page : pages) {
        if (carousels.empty() || carousels.back().subpages[0].header.number != page.header.number) {
            carousels.emplace_back();
        }
        carousels.back().subpages.push_back(std::move(page));
    }
    std::int64_t next = 0;
    for (Carousel& carousel : carousels) {
        std::size_t most_packets = 0;
        for (Page& page : carousel.subpages) {
            most_packets = std::max(most_packets, page.packets().size());
            page.header.control |= carousel.subpages.size() > 1 ? control::erase : 0;
        }
        carousel.turn = Turn::from(next, most_packets, slots);
        next = carousel.turn.last + 1;
    }
    return carousels;
}

/// Tall letters in a box, with the codes that change their colour.
std::string boxed(const TextRow& row, Sets sets) {
    Ink ink = row.front().ink;
    std::u32string text{code::double_height, static_cast<char32_t>(ink), code::start_box,
                        code::start_box};
    for (const Letter& letter : row) {
        if (letter.character != U' ' && std::exchange(ink, letter.ink) != letter.ink) {
            text.resize(text.size() - (text.ends_with(U' ') ? 1 : 0));
            text += static_cast<char32_t>(ink);
        }
        text += letter.character;
    }
    return typeset(text, sets);
}

void set_subtitle(const Showing& showing, Page& page, Losses& losses) {
    constexpr std::size_t most_rows = 11;
    constexpr std::size_t bottom_row = 22;
    const auto can_be_sent = [&](char32_t character) { return can_send(page.sets, character); };
    std::vector<TextRow> text;
    text.reserve(showing.rows.size());
    for (const TextRow& row : showing.rows) {
        text.push_back(sendable(row, can_be_sent, losses));
    }
    text =
        wrapped(text, [&](const TextRow& row) { return boxed(row, page.sets).size() <= columns; });
    if (text.size() > most_rows) {
        losses.add("a page holds eleven rows of subtitles, and the rest is left out");
        text.resize(most_rows);
    }
    std::size_t place = showing.is_at_top ? 2 : bottom_row + 2 - (2 * text.size());
    for (const TextRow& row : text) {
        const std::string codes = boxed(row, page.sets);
        // The four codes before the words take room too.
        const std::size_t indent = std::max<std::size_t>((columns + 4 - codes.size()) / 2, 4) - 4;
        page.text.at(place) = std::string(indent, ' ') + codes + code::end_box + code::end_box;
        place += 2;
    }
}

} // namespace

Packet Masthead::header(const Page& page, std::int64_t frame) const {
    const Timecode::Label time = (start_ + frame).label();
    Losses already_told;
    std::u32string name =
        already_told.sendable(name_, [&](char32_t one) { return can_send(page.sets, one); });
    std::string text =
        typeset(name + U' ' + base::decoded(page.header.number.to_string()), page.sets);
    text.resize(columns - header_text_column - 8, ' ');
    return header_packet(page.header, text + fmt::format("{:02}:{:02}:{:02}", time.hours,
                                                         time.minutes, time.seconds));
}

Packet Masthead::filler(int magazine, std::int64_t frame) const {
    return header({.header = {PageNumber::filler(magazine), 0x3F7E,
                              control::hide_header | control::out_of_sequence}},
                  frame);
}

Schedule recorded_schedule(const std::string& path, Losses& losses) {
    constexpr auto size = static_cast<std::int64_t>(sizeof(Packet));
    const base::InputFile file(path);
    if (file.size() > most_recorded_megabytes << 20) {
        throw Failure::refused(
            fmt::format("it is larger than the limit of {} MB", most_recorded_megabytes));
    }
    const auto packets =
        std::make_shared<const std::vector<Packet>>(array_from<Packet>(file.read(0, file.size())));
    const auto empty = std::ranges::count(*packets, Packet{});
    if (4 * std::ranges::count_if(*packets, has_exact_address) <= std::ssize(*packets) - empty) {
        throw Failure::refused("it does not hold teletext packets of 42 bytes");
    }
    if (file.size() % size != 0) {
        losses.add(fmt::format("its last {} bytes are not a whole packet, and are left out",
                               file.size() % size));
    }
    unsigned magazines = 0;
    for (const Packet& packet : *packets) {
        const std::optional<Address> address = address_of(packet);
        magazines |=
            address && address->row < rows && packet != Packet{} ? 1U << address->magazine : 0;
    }
    auto packet_in = [packets](std::int64_t slot) {
        // Captures keep their timing by zeros for a line without teletext.
        const Packet& packet = (*packets)[slot % std::ssize(*packets)];
        return packet == Packet{} ? std::nullopt : std::optional(packet);
    };
    return {std::move(packet_in), magazines};
}

Schedule carousel_schedule(std::vector<Page> pages, const Slots& slots, const Masthead& masthead) {
    std::vector<Carousel> carousels = carousels_of(std::move(pages), slots);
    const std::int64_t round = ((carousels.back().turn.last / slots.period()) + 1) * slots.period();
    unsigned magazines = 0;
    for (const Carousel& carousel : carousels) {
        magazines |= 1U << carousel.subpages[0].header.number.magazine();
    }
    auto packet_in = [carousels = std::move(carousels), round, slots, masthead](std::int64_t slot) {
        const auto carousel = std::ranges::lower_bound(
            carousels, slot % round, {}, [](const Carousel& one) { return one.turn.last; });
        if (carousel == carousels.end()) {
            return std::optional<Packet>();
        }
        const Page& page =
            carousel->subpage_in(slot / round, slots.frame_of(round + slots.period() - 1) -
                                                   slots.frame_of(slots.period() - 1));
        return carousel->turn.packet(slot % round, slots.frame_of(slot), page, masthead);
    };
    return {std::move(packet_in), magazines};
}

Schedule subtitle_schedule(const std::vector<Showing>& showings, PageNumber number, Sets sets,
                           const Slots& slots, const Masthead& masthead, Losses& losses) {
    const Page blank{.header = {number, 0,
                                control::erase | control::subtitle | control::hide_header |
                                    control::update | control::out_of_sequence,
                                sets.first % 8},
                     .sets = sets};
    std::vector<std::pair<Turn, Page>> turns;
    const auto send = [&](const Page& page, std::int64_t frame) {
        const std::int64_t earliest = turns.empty() ? 0 : turns.back().first.last + 1;
        const std::size_t packets = page.packets().size();
        Turn turn = Turn::from(std::max(earliest, slots.first_of_frame(frame)), packets, slots);
        while (turn.header > earliest && slots.frame_of(turn.last) > frame) {
            turn = Turn::from(turn.header - 1, packets, slots);
        }
        turns.emplace_back(turn, page);
        return slots.frame_of(turn.last) == frame;
    };
    for (std::size_t index = 0; index < showings.size(); ++index) {
        const Showing& showing = showings[index];
        Page page = blank;
        losses.move_to(showing.line);
        set_subtitle(showing, page, losses);
        if (!send(page, showing.frames.first)) {
            losses.add("a subtitle is late, as there are too few lines to send it in time");
        }
        if (index + 1 == showings.size() || showings[index + 1].frames.first > showing.frames.end) {
            send(blank, showing.frames.end);
        }
    }
    auto packet_in = [turns = std::move(turns), slots, masthead, number](std::int64_t slot) {
        const std::int64_t frame = slots.frame_of(slot);
        const auto turn = std::ranges::lower_bound(turns, slot, {},
                                                   [](const auto& one) { return one.first.last; });
        if (turn != turns.end() && slot >= turn->first.header) {
            return turn->first.packet(slot, frame, turn->second, masthead);
        }
        // Receivers need to see that there is a service.
        const bool starts_field = slot == 0 || slots.field_of(slot - 1) != slots.field_of(slot);
        return starts_field ? std::optional(masthead.filler(number.magazine(), frame))
                            : std::nullopt;
    };
    return {std::move(packet_in), 1U << number.magazine()};
}

} // namespace bp::vbi::teletext
