// The `ts` source: a transport stream as it is, in frames of equal time.
#include "base/files.hpp"
#include "base/text.hpp"
#include "signal/file_source.hpp"
#include "transport/bundle.hpp"
#include "transport/carriage.hpp"
#include "transport/plugins.hpp"
#include "transport/rank.hpp"
#include "transport/survey.hpp"
#include "transport/teletext.hpp"

#include <fmt/format.h>

namespace bp::transport {
namespace {

constexpr Parameter rate_parameter{
    .id = "rate",
    .type = Type::text,
    .label = "Frame rate",
    .unit = "frames/s",
    .fallback = "25",
    .choices = "25|29.97|50|59.94",
    .help = "How many frames each second of the stream is cut into, from 1 to 120."};

constexpr Parameter teletext_parameter{
    .id = "teletext-pid",
    .type = Type::integer,
    .label = "Teletext PID",
    .minimum = 16,
    .maximum = 8190,
    .help = "In decimal, for the readers of teletext. Without it, the first that has any."};

Rational rate_of(const Setup& setup) {
    const std::optional<Rational> rate = base::parse_rate(setup.text(rate_parameter));
    if (!rate || *rate < 1 || *rate > 120) {
        throw Refusal(fmt::format("the rate must be from 1 to 120 frames a second, not '{}'",
                                  setup.text(rate_parameter)));
    }
    return *rate;
}

std::int64_t read_into(const base::InputFile& file, std::int64_t offset,
                       std::span<std::uint8_t> bytes) {
    base::Pieces pieces;
    pieces.add(bytes.data(), bytes.size());
    return file.read(offset, std::move(pieces));
}

Survey survey_of(const Setup& setup, const base::InputFile& file) {
    const auto read = [&](std::int64_t offset, std::span<std::uint8_t> bytes) {
        setup.stop_if_cancelled();
        return read_into(file, offset, bytes);
    };
    std::optional<Survey> survey = Survey::of(read, file.size(), rate_of(setup).to_double());
    if (!survey) {
        throw Refusal("it is not a transport stream: nowhere are there five sync bytes 188, 192 or "
                      "204 bytes apart");
    }
    return *std::move(survey);
}

Trailer trailer_of(Framing framing) {
    if (framing.packet_size != protected_bytes) {
        return Trailer::none;
    }
    return framing.has_parity ? Trailer::dvb_parity : Trailer::other;
}

void describe_teletext(std::vector<std::int32_t> pids, Setup& setup) {
    if (setup.has(teletext_parameter)) {
        const auto pid = static_cast<std::int32_t>(setup.integer(teletext_parameter));
        if (std::ranges::count(pids, pid) == 0) {
            throw Refusal(fmt::format("it has no teletext on PID {}, {}{}", pid,
                                      pids.empty() ? "nor on any other" : "but on ",
                                      fmt::join(pids, ", ")));
        }
        pids = {pid};
    }
    if (!pids.empty()) {
        setup.output.records[teletext_pids_record] = bytes_of_array(pids);
    }
}

class StreamFile {
public:
    explicit StreamFile(Setup& setup) : file_(setup.path()), survey_(survey_of(setup, file_)) {
        setup.output.frames = survey_.frames();
        setup.output.rate = rate_of(setup);
        Carriage{survey_.framing().packet_size, trailer_of(survey_.framing()), survey_.bitrate()}
            .describe(setup.output);
        describe_teletext(survey_.teletext_pids(), setup);
        give_notices(setup);
    }

    [[nodiscard]] Frame read(const Call& call) const {
        const Survey::Cut cut = survey_.cut(call.frame_number());
        const std::vector<Bundle::Part> following = following_parts(call.frame_number());
        std::vector<PlaneShape> shapes{{static_cast<std::int32_t>(cut.bytes), 1, 1}};
        if (!following.empty()) {
            shapes.push_back({Bundle::bytes_of(following), 1, 1});
        }
        NewFrame frame = call.new_frame(shapes);
        std::int64_t offset = cut.offset;
        for (int plane = 0; plane < frame.plane_count(); ++plane) {
            const std::span<std::uint8_t> row = frame.write<std::uint8_t>(plane).row(0);
            if (read_into(file_, offset, row) != std::ssize(row)) {
                throw std::runtime_error("the file has become shorter since it was opened");
            }
            offset += std::ssize(row);
        }
        if (!following.empty()) {
            frame.set_side_bytes(Bundle::record_id, bytes_of_array(following), BP_SIDE_OF_SAMPLES);
        }
        frame.set_side(Position{cut.first_packet, cut.has_stray_bytes ? 1 : 0});
        return frame;
    }

private:
    /// Empty unless the frame heads a bundle.
    [[nodiscard]] std::vector<Bundle::Part> following_parts(std::int64_t frame) const {
        std::vector<Bundle::Part> parts;
        std::int64_t total = 0;
        const std::int64_t end = frame % Bundle::frames == 0
                                     ? std::min(frame + Bundle::frames, survey_.frames())
                                     : frame;
        for (std::int64_t next = frame + 1; next < end; ++next) {
            const Survey::Cut cut = survey_.cut(next);
            total += cut.bytes;
            if (total > Bundle::most_bytes) {
                return {};
            }
            parts.push_back({static_cast<std::int32_t>(cut.bytes), cut.has_stray_bytes ? 1 : 0});
        }
        return parts;
    }

    void give_notices(const Setup& setup) const {
        if (survey_.timing() == Survey::Timing::assumed) {
            setup.note(fmt::format("no PCR or PTS tells the time, so frames are cut as if it ran "
                                   "at {:g} Mbit/s",
                                   Survey::assumed_packets_a_second * packet_bytes * 8 / 1e6));
        } else if (survey_.timing() == Survey::Timing::stamps) {
            setup.note("no PCR tells the time, so frames are cut by PTS and DTS");
        }
        if (survey_.has_left_clock()) {
            setup.warn(fmt::format("frames do not keep to its clock, by which there are over {} "
                                   "packets in a frame or under 10 in a second",
                                   Survey::most_packets_a_frame));
        }
        if (trailer_of(survey_.framing()) == Trailer::other) {
            setup.note(
                "the 16 bytes after each packet are not DVB parity, so nothing is corrected");
        }
        if (survey_.stray_bytes() > 0) {
            setup.note(fmt::format("bytes outside whole packets: {}", survey_.stray_bytes()));
        }
    }

    base::InputFile file_;
    Survey survey_;
};

} // namespace

PluginPtr stream_source() {
    return define<signal::FileSource<StreamFile>>(
        {.id = "ts",
         .kind = BP_KIND_SOURCE,
         .title = "Transport stream reader",
         .summary = "Reads the packets of an MPEG-2 transport stream, without decoding them.",
         .flags = BP_USES_PATH,
         .parameters = {rate_parameter, teletext_parameter},
         .rank = rank_stream});
}

} // namespace bp::transport
