#include "digitise/line_step.hpp"

#include "analogue/run.hpp"
#include "signal/chroma.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

namespace bp::digitise {
namespace {

constexpr int samples_in_a_task = 30'000;

template <typename Sample> Sample* row_of(const bp_plane& plane, int row) {
    return static_cast<Sample*>(plane.data) +
           (row * plane.stride / static_cast<std::ptrdiff_t>(sizeof(Sample)));
}

/// Calls `body` with a value of the type of the track's samples.
template <typename Body> auto with_codes(const Track& track, const bp_plane& plane, Body body) {
    if (track.is_signal) {
        return body(std::int16_t{});
    }
    return plane.shape.sample_bytes == 2 ? body(std::uint16_t{}) : body(std::uint8_t{});
}

} // namespace

Pass::Pass(const Call& call, const Track& track, const Frame& source, const NewFrame& result,
           int max_code, Shown* shown)
    : call_(call), track_(track), source_(source.raw_plane(track.plane)),
      result_(result.raw_plane(track.plane)), max_code_(max_code), shown_(shown) {}

void Pass::read(int row, std::int64_t first, std::span<float> levels) const {
    const auto zero = static_cast<float>(track_.scale.zero);
    const auto per_code = static_cast<float>(1 / track_.scale.span);
    const auto level_of = [=](float code) { return (code - zero) * per_code; };
    const std::int64_t width = track_.width;
    with_codes(track_, source_, [&]<typename Sample>(Sample) {
        const Sample* codes = row_of<Sample>(source_, row);
        while (!levels.empty()) {
            const std::int64_t at = track_.is_signal ? ((first % width) + width) % width : first;
            std::int64_t count = std::ssize(levels);
            if (at < 0) {
                count = std::min(count, -at);
                std::fill_n(levels.data(), count, level_of(codes[0]));
            } else if (at < width) {
                count = std::min(count, width - at);
                std::transform(codes + at, codes + at + count, levels.data(), level_of);
            } else {
                std::ranges::fill(levels, level_of(codes[width - 1]));
            }
            first += count;
            levels = levels.subspan(count);
        }
    });
}

void Pass::add_shown(std::span<const float> levels, std::int16_t* codes) const {
    const auto zero = static_cast<float>(track_.black_millivolts * analogue::codes_per_millivolt);
    const auto span = static_cast<float>(track_.span_millivolts * analogue::codes_per_millivolt);
    // The bias makes the cast round to nearest on both sides of 0.
    constexpr int bias = 1 << 17;
    for (std::size_t x = 0; x < levels.size(); ++x) {
        const int code = static_cast<int>((levels[x] * span) + (zero + bias + 0.5F)) - bias;
        codes[x] = static_cast<std::int16_t>(std::clamp(codes[x] + code, -0x7FFF, 0x7FFF));
    }
}

bool Pass::write(Piece piece, std::span<const float> levels) const {
    const int lowest = track_.is_signal ? -max_code_ - 1 : 0;
    const int range = max_code_ - lowest;
    // Counted from a code below the lowest, so that the cast rounds to nearest.
    const auto zero = static_cast<float>(track_.scale.zero - lowest + 1.5);
    const auto span = static_cast<float>(track_.scale.span);
    return with_codes(track_, result_, [=, this]<typename Sample>(Sample) {
        Sample* const codes = row_of<Sample>(result_, piece.row) + piece.first;
        const float* const from = levels.data();
        const std::size_t count = levels.size();
        const int base = lowest;
        const int top = range;
        int lost = 0;
        for (std::size_t x = 0; x < count; ++x) {
            const int code = static_cast<int>(zero + (from[x] * span)) - 1;
            const int kept = std::clamp(code, 0, top);
            lost |= code ^ kept;
            codes[x] = static_cast<Sample>(kept + base);
        }
        return lost != 0;
    });
}

void Pass::run(const std::function<Worker()>& new_worker) const {
    const int size = track_.piece_size();
    const int in_row = (track_.width + size - 1) / size;
    const int pieces = in_row * track_.rows;
    const int in_task = std::max(samples_in_a_task / size, 1);
    std::atomic_bool clips = false;
    call_.parallel_for((pieces + in_task - 1) / in_task, [&](int task) {
        const Worker worker = new_worker();
        std::vector<float> room(size);
        for (int index = task * in_task; index < std::min((task + 1) * in_task, pieces); ++index) {
            call_.stop_if_cancelled();
            const Piece piece{index / in_row, index % in_row * size};
            const auto levels = std::span(room).first(std::min(size, track_.width - piece.first));
            if (shown_ != nullptr) {
                read(piece.row, piece.first, levels);
                const std::ptrdiff_t at = (std::ptrdiff_t{piece.row} * track_.width) + piece.first;
                add_shown(levels, shown_->input.data() + at);
            }
            worker(piece, levels);
            if (write(piece, levels)) {
                clips = true;
            }
        }
    });
    if (clips) {
        call_.warn(track_.is_signal
                       ? analogue::clipping_warning
                       : "the result goes beyond the picture's codes, and is clipped there");
    }
}

LineStep::LineStep(Setup& setup) {
    if (setup.input().format<CompositeFormat>()) {
        take_signal(setup);
    } else if (setup.input().format<PictureFormat>()) {
        take_picture(setup);
    } else {
        throw Refusal("it needs pictures or a composite signal, but its input is " +
                      setup.input().kind_name());
    }
    shapes_ = setup.input().shapes();
}

void LineStep::take_picture(Setup& setup) {
    const std::string components = setup.text(components_parameter);
    const PictureFormat format =
        components == "all" ? setup.input().picture() : setup.require_ycbcr();
    max_code_ = format.max_code();
    for (int plane = 0; plane < 3; ++plane) {
        if (components == (plane == 0 ? "chroma" : "luma")) {
            continue;
        }
        const double density = plane == 0 ? 1 : 1.0 / (1 << format.chroma_shift_x);
        tracks_.push_back({.plane = plane,
                           .width = format.shape(plane).width,
                           .rows = format.shape(plane).height,
                           .is_chroma = plane > 0 && !format.is_rgb(),
                           .scale = CodeScale::of(format, plane),
                           .density = density,
                           .delay = plane == 0 ? 0 : signal::chroma_offset_x(format) * density});
    }
}

void LineStep::take_signal(const Setup& setup) {
    const analogue::Input input(setup);
    if (setup.text(components_parameter) != "all") {
        throw Refusal("a composite signal has no separate components; leave out components, or "
                      "add the step composite-decode before it");
    }
    max_code_ = std::numeric_limits<std::int16_t>::max();
    const analogue::Levels levels = input.levels();
    for (int run = 0; run < std::ssize(input.format.shapes()); ++run) {
        const double black = run == 0 ? levels.black : 0;
        tracks_.push_back({.plane = run,
                           .width = input.format.frame_samples,
                           .rows = 1,
                           .is_chroma = run > 0,
                           .is_signal = true,
                           .scale = {black * analogue::codes_per_millivolt,
                                     levels.span() * analogue::codes_per_millivolt},
                           .black_millivolts = black,
                           .span_millivolts = levels.span()});
    }
}

double LineStep::raster_mhz(const Setup& setup) {
    const auto picture = setup.input().format<PictureFormat>();
    if (!picture) {
        if (setup.has(raster_parameter)) {
            setup.note("raster-mhz has no effect on a composite signal, which has its own rate");
        }
        return analogue::Input(setup).samples_per_us();
    }
    if (setup.has(raster_parameter)) {
        return setup.number(raster_parameter);
    }
    if (const auto rate = signal::sampling_rate(*picture, setup.input().rate)) {
        return *rate / 1e6;
    }
    const double mhz = analogue::digital_samples_per_us * picture->width / analogue::digital_width;
    setup.note(fmt::format("{}x{} has no standard sampling rate, so a line is assumed to last "
                           "53.3 µs as in BT.601, which makes it {:g} MHz; raster-mhz sets another",
                           picture->width, picture->height, mhz));
    return mhz;
}

Frame LineStep::render(const Call& call) const {
    const Frame source = call.input();
    const bool makes_all = tracks_.size() == shapes_.size();
    NewFrame result = makes_all ? call.new_frame(shapes_) : call.copy_of(source);
    Pass::Shown shown;
    // The scope shows luma, which R'G'B' pictures reach only through another step.
    const Track& first = tracks_.front();
    const bool is_rgb = tracks_.size() == 3 && !tracks_.back().is_chroma;
    const bool is_shown = first.plane == 0 && !is_rgb;
    if (is_shown) {
        shown.workings = {.width = first.width, .rows = first.rows};
        shown.input.resize(static_cast<std::size_t>(first.width) * first.rows);
    }
    for (const Track& track : tracks_) {
        const bool adds = is_shown && (track.plane == 0 || track.is_signal);
        treat(call, Pass(call, track, source, result, max_code_, adds ? &shown : nullptr));
    }
    if (is_shown) {
        using analogue::Workings;
        result.set_side(shown.workings);
        result.set_side_bytes(Workings::input_id, bytes_of_array(shown.input), BP_SIDE_OF_SAMPLES);
        result.set_side_bytes(Workings::samples_id, bytes_of_array(shown.samples),
                              BP_SIDE_OF_SAMPLES);
    }
    return result;
}

} // namespace bp::digitise
