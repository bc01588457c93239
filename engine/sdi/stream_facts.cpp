#include "sdi/stream_facts.hpp"

#include "sdi/audio.hpp"

#include <fmt/core.h>

namespace bp::sdi {
namespace {

constexpr int cycle_frames = 5;
constexpr const char* next_lines_id = "backporch.next-lines/1";
/// As far as the later of the EDH packets that tell of the frame before.
constexpr int next_lines = 9;

const Raster& required_raster(const Stream& stream) {
    const std::optional<RasterFormat> format = stream.format<RasterFormat>();
    if (!format) {
        const bool can_be_sent = stream.format<PictureFormat>() || stream.format<CompositeFormat>();
        throw Refusal(fmt::format("it needs a raster, but its input is {}{}", stream.kind_name(),
                                  can_be_sent ? "; add the step sdi-encode before it" : ""));
    }
    const Raster& raster = raster_named(format->standard.view());
    if (format->line_words != raster.format().line_words ||
        format->lines != raster.format().lines) {
        throw Refusal(fmt::format("its input does not have the size of {}", raster.name));
    }
    return raster;
}

RasterFacts facts_of(const Stream& stream, const Raster& raster) {
    const auto found = stream.records.find(RasterFacts::record_id);
    return found != stream.records.end()
               ? record_from<RasterFacts>(found->second)
               : RasterFacts{.aspect =
                                 raster.is_composite() ? Rational(4, 3) : raster.picture().aspect};
}

} // namespace

Cadence Cadence::usual(Rational rate) {
    Cadence cadence;
    for (int frame = 0; frame < std::ssize(cadence.starts); ++frame) {
        cadence.starts.at(frame) = (frame / rate * audio::sample_rate).round();
    }
    return cadence;
}

std::int64_t Cadence::start_of(std::int64_t frame) const {
    if (frame <= 0) {
        return 0;
    }
    return ((frame - 1) / cycle_frames * (starts.back() - starts[1])) +
           starts.at(1 + ((frame - 1) % cycle_frames));
}

std::int64_t Cadence::frame_of(std::int64_t sample) const {
    const std::int64_t cycle = std::max<std::int64_t>(starts.back() - starts[1], 1);
    std::int64_t frame = std::max<std::int64_t>((sample - starts[1]) / cycle * cycle_frames, 0);
    for (int step = 0; step <= cycle_frames && start_of(frame + 1) <= sample; ++step) {
        ++frame;
    }
    return frame;
}

Cadence Cadence::from(std::int64_t frame) const {
    Cadence later;
    for (int index = 0; index < std::ssize(starts); ++index) {
        later.starts.at(index) = start_of(frame + index) - start_of(frame);
    }
    return later;
}

const Raster* raster_of(const Stream& stream) {
    const std::optional<RasterFormat> format = stream.format<RasterFormat>();
    const auto found =
        std::ranges::find(rasters(), format ? format->standard.view() : "", &Raster::name);
    return found == rasters().end() ? nullptr : &*found;
}

Stream carried_by(const Stream& rasters) {
    Stream carried = rasters;
    const Raster* const raster = raster_of(rasters);
    if (raster == nullptr || raster->is_composite()) {
        return carried;
    }
    const RasterFacts facts = facts_of(rasters, *raster);
    PictureFormat format = raster->picture();
    format.aspect = facts.aspect;
    format.origins.aspect = facts.aspect_origin;
    format.scan = facts.is_segmented != 0 ? Scan::progressive : format.scan;
    carried.set_format(format);
    carried.records.erase(RasterFacts::record_id);
    if (facts.channels > 0) {
        carried.sound =
            SoundFormat{.samples = std::min(facts.samples, facts.cadence.start_of(rasters.frames)),
                        .rate = audio::sample_rate,
                        .channels = facts.channels,
                        .depth = audio::sample_bits};
    }
    return carried;
}

void skip_frames(Stream& stream, std::int64_t count) {
    const Raster* const raster = raster_of(stream);
    if (raster == nullptr) {
        return;
    }
    RasterFacts facts = facts_of(stream, *raster);
    facts.samples = std::max<std::int64_t>(facts.samples - facts.cadence.start_of(count), 0);
    facts.cadence = facts.cadence.from(count);
    facts.first_in_sequence =
        static_cast<std::int32_t>((facts.first_in_sequence + count) % raster->sequence_frames());
    facts.attach_to(stream);
}

void attach_next_lines(NewFrame& frame, const Frame& next) {
    const Plane<const Word> words = next.plane<Word>(0);
    std::vector<Word> lines;
    for (int row = 0; row < next_lines && words.height >= next_lines; ++row) {
        lines.insert(lines.end(), words.row(row).begin(), words.row(row).end());
    }
    frame.set_side_bytes(next_lines_id, bytes_of_array(lines), BP_SIDE_OF_SAMPLES);
}

std::optional<ReadWords> next_lines_of(const Frame& frame, const Raster& raster) {
    const std::string_view bytes = frame.side_bytes(next_lines_id).value_or("");
    const int width = raster.line_words();
    if (bytes.size() != sizeof(Word) * next_lines * width) {
        return std::nullopt;
    }
    return ReadWords(raster,
                     {reinterpret_cast<const Word*>(bytes.data()), width, width, next_lines});
}

void keep_damage_of(const Frame& own, NewFrame& result) {
    if (const auto damage = own.damage()) {
        result.mark_damaged(*damage);
    } else {
        result.remove_side(BP_RECORD_DAMAGE);
    }
}

RasterInput::RasterInput(const Setup& setup)
    : raster(&required_raster(setup.input())), facts(facts_of(setup.input(), *raster)),
      frames(setup.input().frames) {}

std::string LostLock::to_string() const {
    return fmt::format("lock is lost on line {}{}", line,
                       found_line > 0 ? fmt::format(", and found again on line {}", found_line)
                                      : "");
}

} // namespace bp::sdi
