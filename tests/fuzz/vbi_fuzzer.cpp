// libFuzzer's target for the readers of subtitles and pages, and for what sends and receives them.
// Each input is tried as every kind of file, and as the bytes on the lines.
#include "base/failure.hpp"
#include "vbi-data/captions/decoder.hpp"
#include "vbi-data/captions/pop_on.hpp"
#include "vbi-data/captions/scc.hpp"
#include "vbi-data/teletext/receiver.hpp"
#include "vbi-data/teletext/schedules.hpp"
#include "vbi-data/teletext/tti.hpp"
#include "vbi-data/text/srt.hpp"

namespace {

using namespace bp;
using namespace bp::vbi;

const Stream stream{.frames = 500};

void receive(const teletext::Schedule& schedule) {
    teletext::Receiver receiver(0);
    for (int slot = 0; slot < 120; ++slot) {
        for (const teletext::Page& page :
             receiver.take(schedule.packet_in(slot).value_or(teletext::Packet{}))) {
            std::ignore = screen_of(page).tagged_text();
        }
    }
}

void try_files(std::string_view text, int kind) {
    const teletext::Slots slots({7, 8, 320}, text.size() % 2 == 0);
    const teletext::Masthead masthead(U"Name", {});
    Losses losses;
    if (kind == 0) {
        captions::parse_scc(text, stream, std::nullopt, losses);
    } else if (kind == 1) {
        receive(
            carousel_schedule(teletext::parse_tti(text, std::nullopt, losses), slots, masthead));
    } else {
        const std::vector<Showing> showings = showings_of(parse_srt(text), stream, losses);
        captions::pop_on_schedule(showings, {}, stream, losses);
        const teletext::Sets sets =
            sets_with(teletext::CharacterSet::designated(36 * (text.size() % 2)));
        receive(subtitle_schedule(showings, {0x888}, sets, slots, masthead, losses));
    }
}

void try_lines(std::string_view bytes) {
    captions::Decoder decoder({});
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        decoder.take({.service = Service::captions,
                      .bytes = {static_cast<std::uint8_t>(bytes[at]),
                                static_cast<std::uint8_t>(bytes[at + 1])}});
    }
    receive({[&](std::int64_t slot) {
        const std::string_view row = bytes.substr(std::min<std::size_t>(41 * slot, bytes.size()));
        return teletext::row_packet({1, row.empty() ? 0 : row[0] & 31}, row);
    }});
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string_view text(reinterpret_cast<const char*>(data), size);
    for (const int kind : {0, 1, 2}) {
        try {
            try_files(text, kind);
        } catch (const Failure&) {
            continue;
        }
    }
    try_lines(text);
    return 0;
}
