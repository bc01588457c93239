#include "vbi-data/readers/slicing.hpp"

#include "sdi/data_packets.hpp"
#include "transport/carriage.hpp"
#include "vbi-data/captions/line.hpp"
#include "vbi-data/packets/carriage.hpp"
#include "vbi-data/packets/readings.hpp"
#include "vbi-data/plugins.hpp"
#include "vbi-data/programme/vps.hpp"
#include "vbi-data/readers/lines.hpp"
#include "vbi-data/readers/test_signals.hpp"
#include "vbi-data/teletext/slicer.hpp"
#include "vbi-data/timecode/vitc.hpp"
#include "vbi-data/wide_screen/meanings.hpp"

namespace bp::vbi {
namespace {

constexpr const char* step_id = "vbi-slice";
constexpr const char* readings_id = "backporch.vbi-readings/1";

/// Captures of 480 and 486 rows differ in which field is on top, but not in the order of the lines.
void settle_caption_fields(std::vector<Reading>& readings, int height) {
    std::vector<Reading*> found;
    for (Reading& reading : readings) {
        if (reading.service == Service::captions && reading.is_from_row) {
            found.push_back(&reading);
        }
    }
    std::ranges::sort(found, {},
                      [=](const Reading* one) { return row_of_line(height, one->line); });
    for (std::size_t index = 0; index < found.size(); ++index) {
        const bool is_alone_on_284 = found.size() == 1 && found[index]->line == 284;
        found[index]->field = index > 0 || is_alone_on_284 ? 1 : 0;
    }
}

void mark_duplicate_captions(std::vector<Reading>& readings) {
    std::array<bool, 2> has_captions{};
    for (Reading& reading : readings) {
        if (reading.service == Service::captions && !(reading.is_faulty && reading.is_from_row)) {
            reading.is_duplicate = std::exchange(has_captions.at(reading.field), true);
        }
    }
}

class LineSlicer {
public:
    explicit LineSlicer(const Setup& setup) : finder_(setup) {}

    [[nodiscard]] std::vector<Reading> readings_in(const Frame& frame) const {
        const Carrier& carrier = finder_.carrier();
        std::vector<Reading> readings;
        for (const FoundLine& found : finder_.find(frame).value_or(std::vector<FoundLine>{})) {
            Reading& reading = readings.emplace_back(read(found));
            reading.line = static_cast<std::int16_t>(found.line);
            reading.field = static_cast<std::uint8_t>(carrier.scanning().field_of(found.line));
            reading.is_from_row = found.place != Place::interval;
        }
        const int height = carrier.composite() ? 0 : carrier.picture().height;
        if (height == 480 || height == 486) {
            settle_caption_fields(readings, height);
        }
        mark_duplicate_captions(readings);
        return readings;
    }

private:
    [[nodiscard]] Reading read(const FoundLine& found) const {

        const analogue::Scanning& scanning = finder_.carrier().scanning();
        const analogue::Trace& trace = found.trace;
        if (found.is_empty()) {
            return {};
        }
        // A faulty reading may be another service's line, so the others still get their turn.
        std::optional<Reading> best;
        const auto settles = [&](const std::optional<Reading>& reading) {
            best = reading && (!best || !reading->is_faulty) ? reading : best;
            return best && !best->is_faulty;
        };
        const bool is_read = (scanning.lines == 625 &&
                              (settles(teletext_.slice(trace)) ||
                               settles(wss::reading_from(trace)) || settles(vps::slice(trace)))) ||
                             settles(captions::slice(trace, scanning)) ||
                             settles(vitc::slice(trace, scanning));
        if (best && (is_read || best->is_faulty)) {
            return *best;
        }
        if (found.place == Place::picture) {
            return {};
        }
        return recognise_test_signal(trace, scanning)
            .value_or(Reading{.service = is_noise(trace) ? Service::none : Service::unknown});
    }

    /// Every service lifts its line above blanking.
    static bool is_noise(const analogue::Trace& trace) {
        return std::abs(trace.mean({11, 61})) < trace.strength({11, 61}) / 4;
    }

    LineFinder finder_;
    teletext::Slicer teletext_;
};

class SliceStep final : public Node {
public:
    explicit SliceStep(Setup& setup) {
        if (!setup.input().has_frames()) {
            throw Refusal("it needs frames, but its input is only sound");
        }
        if (has_analogue_lines(setup.input())) {
            slicer_.emplace(setup);
        }
        setup.output.set_format(DataFormat{"vbi-readings"});
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        // With one that is empty, since none at all would say that there is no sync.
        std::vector<Reading> readings =
            slicer_ ? slicer_->readings_in(call.input()) : std::vector<Reading>(1);
        add_others(readings_in_packets(call.input()), readings);
        NewFrame result = call.new_frame({});
        result.set_side_bytes(readings_id, bytes_of_array(readings), BP_SIDE_OF_SAMPLES);
        result.remove_side(BP_RECORD_VBI_LINES);
        return result;
    }

private:
    std::optional<LineSlicer> slicer_;
};

/// The input that has the services: a raster or a transport stream is taken apart first.
int carrier_input(const Setup& setup) {
    const Stream stream = setup.input();
    if (stream.format<RasterFormat>()) {
        return setup.add_input("sdi-decode");
    }
    if (transport::Carriage::of(stream)) {
        return setup.add_input(demultiplex_step_id);
    }
    const std::optional<DataFormat> data = stream.format<DataFormat>();
    if (!stream.format<PictureFormat>() && !stream.format<CompositeFormat>() &&
        (!data || data->type.view() != sdi::ancillary_type)) {
        throw Refusal(
            "it takes pictures, a signal, ancillary data or a transport stream, but its input is " +
            stream.kind_name());
    }
    return 0;
}

} // namespace

Slices::Slices(const Setup& setup)
    : carrier_(carrier_input(setup)), stream_(setup.input(carrier_)),
      input_(setup.add_input(step_id, carrier_)) {}

const analogue::Scanning& Slices::scanning() const {
    return stream_.rate == 25 ? analogue::scanning_625 : analogue::scanning_525;
}

std::vector<Reading> Slices::lines_at(const Call& call, std::int64_t frame) const {
    std::vector<Reading> readings = at(call, frame);
    std::erase_if(readings, std::mem_fn(&Reading::is_from_packet));
    return readings;
}

std::vector<Reading> Slices::at(const Call& call, std::int64_t frame) const {
    return array_from<Reading>(
        call.fetch_frame(input_, frame).side_bytes(readings_id).value_or(""));
}

bool Slices::has_packets_of(const Call& call, Service service) const {
    const sdi::PacketType type =
        service == Service::teletext ? sdi::SubtitlePacket::type : sdi::CaptionPacket::type;
    return std::ranges::count(sdi::packets_of(call.input(input_)), type, &sdi::Packet::type) > 0;
}

bool Slices::has_708_captions(const Call& call) const {
    return vbi::has_708_captions(call.input(input_));
}

void Slices::for_each(const Call& call, Span frames,
                      const std::function<void(const Reading&)>& visit) const {
    frames = {std::max<std::int64_t>(frames.first, 0), std::min(frames.end, stream_.frames)};
    // A block at a time, so that few pictures are in the making at once.
    constexpr std::int64_t block = 32;
    for (std::int64_t first = frames.first; first < frames.end; first += block) {
        const std::int64_t end = std::min(first + block, frames.end);
        for (std::int64_t frame = first; frame < end; ++frame) {
            call.need_frame(input_, frame);
        }
        for (std::int64_t frame = first; frame < end; ++frame) {
            std::ignore = call.fetch_frame(input_, frame);
        }
    }
    for (std::int64_t frame = frames.first; frame < frames.end; ++frame) {
        std::ranges::for_each(at(call, frame), visit);
    }
}

PluginPtr slice_step() {
    return define<SliceStep>({.id = step_id,
                              .title = "Slice the vertical interval",
                              .summary =
                                  "Reads the data on each line, for the meter, the scopes and "
                                  "the writers of captions and teletext.",
                              .flags = BP_AUXILIARY});
}

} // namespace bp::vbi
