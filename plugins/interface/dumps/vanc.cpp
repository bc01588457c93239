// The reader of VANC line dumps, as libklvanc's tools write them: lines of v210 between markers.
#include "interface/dumps/dump.hpp"
#include "interface/plugins.hpp"
#include "signal/file_source.hpp"

#include <cstring>
#include <fmt/core.h>

namespace bp::sdi {
namespace {

constexpr std::string_view start_marker = "\xDE\xAD\xBE\xEF";
constexpr std::string_view end_marker = "\xDE\xAD\xFE\xED";

struct LineHeader {
    std::array<char, 4> marker{};
    std::uint32_t line = 0;
    std::uint32_t width = 0;
    std::uint32_t height = 0;
    std::uint32_t stride = 0;

    [[nodiscard]] bool is_sound() const {
        constexpr std::uint32_t most_width = 8192;
        return std::string_view(marker.data(), marker.size()) == start_marker && line <= 2250 &&
               width <= most_width && stride <= 4 * most_width && 2 * width <= stride / 4 * 3;
    }
    [[nodiscard]] std::int64_t record_size() const {
        return sizeof(LineHeader) + stride + std::ssize(end_marker);
    }
};

class VancFile {
public:
    explicit VancFile(Setup& setup) : file_(setup.path()) {
        std::int64_t at = 0;
        LineHeader last;
        while (at < file_.size()) {
            const auto header = record_from<LineHeader>(file_.read(at, sizeof(LineHeader)));
            if (!header.is_sound() || at + header.record_size() > file_.size()) {
                setup.report_damage(
                    header.is_sound()
                        ? fmt::format("its last record, of line {}, is cut short", header.line)
                        : fmt::format("no record starts at byte {}, so the rest is not read", at));
                break;
            }
            if (starts_.empty() || header.line <= last.line) {
                setup.stop_if_cancelled();
                starts_.push_back(at);
            }
            last = header;
            at += header.record_size();
        }
        const Rational usual = last.height == 720
                                   ? Rational(60000, 1001)
                                   : (last.height == 576 ? Rational(25) : Rational(30000, 1001));
        declare_dump(setup, std::ssize(starts_), dump_rate(setup, std::nullopt, usual),
                     "VANC lines, v210");
        starts_.push_back(at);
    }

    [[nodiscard]] Frame read(const Call& call) const {
        const std::int64_t start = starts_.at(call.frame_number());
        const std::string bytes = file_.read(start, starts_.at(call.frame_number() + 1) - start);
        std::vector<Packet> packets;
        bool is_whole = true;
        for (std::string_view rest = bytes; !rest.empty();) {
            const auto header = record_from<LineHeader>(rest);
            if (!header.is_sound() || header.record_size() > std::ssize(rest)) {
                throw std::runtime_error("it has changed since it was opened");
            }
            is_whole =
                read_line(header, rest.substr(sizeof header, header.stride), packets) && is_whole;
            rest.remove_prefix(header.record_size());
        }
        NewFrame frame = NewFrame::derived_from(dump_frame(call, packets));
        if (!is_whole) {
            frame.mark_damaged("a packet runs over the end of its line");
        }
        return frame;
    }

private:
    static bool read_line(const LineHeader& header, std::string_view v210,
                          std::vector<Packet>& packets) {
        std::vector<Word> words(v210.size() / 4 * 3);
        for (std::size_t group = 0; group < v210.size() / 4; ++group) {
            std::uint32_t three = 0;
            std::memcpy(&three, &v210[4 * group], sizeof three);
            for (int index = 0; index < 3; ++index) {
                words[(3 * group) + index] =
                    static_cast<Word>(bits_of(three, word_bits * index, word_bits));
            }
        }
        words.resize(std::size_t{2} * header.width);
        const int streams = header.width > 960 ? 2 : 1;
        bool is_whole = true;
        for (int stream = streams - 1; stream >= 0 && !words.empty(); --stream) {
            const Place place{static_cast<int>(header.line), 0, Space::vertical,
                              streams == 2 && stream == 0};
            is_whole = find_packets({words.data() + stream,
                                     static_cast<int>(words.size()) / streams, streams},
                                    place, packets) &&
                       is_whole;
        }
        return is_whole;
    }

    base::InputFile file_;
    std::vector<std::int64_t> starts_;
};

int vanc_rank(const Setup& setup) {
    return record_from<LineHeader>(base::InputFile(setup.path()).read(0, sizeof(LineHeader)))
                   .is_sound()
               ? 100
               : 0;
}

} // namespace

PluginPtr vanc_source() {
    return define<signal::FileSource<VancFile>>(
        {.id = "vanc",
         .kind = BP_KIND_SOURCE,
         .title = "VANC dump reader",
         .summary = "Reads the ancillary data of lines that a capture card has dumped.",
         .flags = BP_USES_PATH,
         .parameters = {dump_rate_parameter},
         .rank = vanc_rank});
}

} // namespace bp::sdi
