#include "peers.hpp"

#include "base/text.hpp"
#include "base/unicode.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <numbers>

namespace bp::test {
namespace {

std::string bars_source(int lines, int frames) {
    return fmt::format("bars:standard={},frames={}",
                       lines == 625 ? "576i25,start=00:00:00:00" : "486i29.97,start=00:00:00;00",
                       frames);
}

void describe(vbi_raw_decoder& sampling, int lines) {
    sampling.scanning = lines;
    sampling.sampling_format = VBI_PIXFMT_YUV420;
    sampling.sampling_rate = 13'500'000;
    sampling.bytes_per_line = Capture::width;
    sampling.offset = lines == 625 ? 132 : 122;
    sampling.start[0] = 7;
    sampling.start[1] = lines == 625 ? 320 : 270;
    sampling.count[0] = Capture::field_rows;
    sampling.count[1] = Capture::field_rows;
    sampling.synchronous = 1;
}

int lines_of(const Chain& chain) {
    return chain.stream().rate == 25 ? 625 : 525;
}

/// Weights for 256 places from one sample to the next.
constexpr int reach = 12;
const std::array<double, std::size_t{2} * reach>& weights_at(double fraction) {
    static const auto table = [] {
        std::vector<std::array<double, std::size_t{2} * reach>> all(257);
        for (int index = 0; index < 257 * 2 * reach; ++index) {
            const auto [phase, tap] = std::div(index, 2 * reach);
            const double angle = std::numbers::pi * (tap + 1 - reach - (phase / 256.0));
            all.at(phase).at(tap) =
                angle == 0 ? 1 : std::sin(angle) / angle * (1 + std::cos(angle / reach)) / 2;
        }
        return all;
    }();
    return table.at(std::lround(256 * fraction));
}

} // namespace

Chain bars_with(int lines, int frames, const std::vector<std::string>& steps) {
    Chain chain = Chain::generate(bars_source(lines, frames));
    for (const std::string& step : steps) {
        chain = chain.then(step);
    }
    return chain;
}

Arguments bars_arguments(const char* command, int lines, int frames,
                         const std::vector<std::string>& steps) {
    Arguments arguments{command, "--from", bars_source(lines, frames)};
    for (const std::string& step : steps) {
        arguments.insert(arguments.end(), {"-f", step});
    }
    return arguments;
}

Findings read_services(Arguments arguments, const std::string& options) {
    arguments.insert(arguments.end(), {"-m", "vbi" + options});
    return Findings(arguments);
}

Capture Capture::of(const Chain& signal, std::int64_t frame) {
    Capture capture(lines_of(signal));
    const bool is_pal = capture.lines == 625;
    const Frame whole = signal.frame(frame);
    const std::span samples = whole.plane<std::int16_t>(0).row(0);
    const double line_samples = static_cast<double>(samples.size()) / capture.lines;
    for (int index = 0; index < std::ssize(capture.codes); ++index) {
        const auto [row, x] = std::div(index, width);
        const double part = is_pal ? (132 + x) / 864.0 : (122 + x) / 858.0;
        const double place =
            (is_pal ? -0.5 : 33 / 90.0) + ((capture.line_of(row) - 1 + part) * line_samples);
        const auto& weights = weights_at(place - std::floor(place));
        const double code =
            std::inner_product(weights.begin(), weights.end(),
                               &samples[static_cast<std::size_t>(place) + 1 - reach], 0.0);
        const double level = code / 32.767 / (is_pal ? 700 : 714.3);
        capture.codes[index] =
            static_cast<std::uint8_t>(std::clamp(16.5 + (219 * level), 1.0, 254.0));
    }
    return capture;
}

Capture Capture::drawn(int lines, const std::vector<vbi_sliced>& sliced) {
    Capture capture(lines);
    vbi_raw_decoder sampling{};
    describe(sampling, lines);
    if (vbi_raw_video_image(capture.codes.data(), capture.codes.size(), &sampling, 16, 16, 235,
                            0xFF, 0, sliced.data(), static_cast<unsigned>(sliced.size())) == 0) {
        throw std::runtime_error("libzvbi cannot draw the lines");
    }
    return capture;
}

int Capture::line_of(int row) const {
    return 7 + (row % field_rows) + (row / field_rows * (lines + 1) / 2);
}

std::span<std::uint8_t> Capture::line(int number) {
    const int row =
        number > lines / 2 ? field_rows + number - line_of(field_rows) : number - line_of(0);
    return std::span(codes).subspan(static_cast<std::size_t>(row) * width, width);
}

void write_pictures(const std::string& path, const std::vector<Capture>& captures, int height) {
    std::string file = fmt::format("YUV4MPEG2 W720 H{} F{} It C422\n", height,
                                   height == 608 ? "25:1" : "30000:1001");
    for (const Capture& capture : captures) {
        std::string picture(std::size_t{2} * Capture::width * height, '\x80');
        for (int from = 0; from < 2 * Capture::field_rows; ++from) {
            const auto [field, down] = std::div(from, Capture::field_rows);
            // Line 283 is the top of 486 rows, and line 21 the next.
            const int row = (2 * down) + field - (height == 486 ? 27 : 0);
            if (row >= 0) {
                std::copy_n(&capture.codes[static_cast<std::size_t>(from) * Capture::width],
                            Capture::width,
                            &picture[static_cast<std::size_t>(row) * Capture::width]);
            }
        }
        file += "FRAME\n" + picture;
    }
    write_file(path, file);
}

ZvbiSlicer::ZvbiSlicer(int lines, unsigned services) {
    vbi_raw_decoder_init(&decoder_);
    describe(decoder_, lines);
    vbi_raw_decoder_add_services(&decoder_, services, 0);
}

ZvbiSlicer::~ZvbiSlicer() {
    vbi_raw_decoder_destroy(&decoder_);
}

std::vector<vbi_sliced> ZvbiSlicer::slice(Capture capture) {
    std::vector<vbi_sliced> sliced(std::size_t{2} * Capture::field_rows);
    sliced.resize(vbi_raw_decode(&decoder_, capture.codes.data(), sliced.data()));
    return sliced;
}

ZvbiReceiver::ZvbiReceiver(Chain signal)
    : signal_(std::move(signal)), lines_(lines_of(signal_)),
      slicer_(lines_, lines_ == 625 ? VBI_SLICED_TELETEXT_B | VBI_SLICED_VPS | VBI_SLICED_WSS_625 |
                                          VBI_SLICED_CAPTION_625
                                    : VBI_SLICED_CAPTION_525),
      decoder_(vbi_decoder_new()) {
    // It keeps only what someone listens for.
    vbi_event_handler_register(
        decoder_, VBI_EVENT_TTX_PAGE | VBI_EVENT_CAPTION, [](vbi_event*, void*) {}, nullptr);
}

ZvbiReceiver::~ZvbiReceiver() {
    vbi_decoder_delete(decoder_);
}

void ZvbiReceiver::run_to(std::int64_t last) {
    for (; next_ <= last; ++next_) {
        std::vector<vbi_sliced> lines = slicer_.slice(Capture::of(signal_, next_));
        vbi_decode(decoder_, lines.data(), static_cast<int>(lines.size()),
                   1 + signal_.stream().time_of(next_).to_double());
        sliced.insert(sliced.end(), lines.begin(), lines.end());
    }
}

std::unique_ptr<vbi_page> ZvbiReceiver::page(int number, int subpage) const {
    auto found = std::make_unique<vbi_page>();
    const vbi_bool has_come = number < 0x100 ? vbi_fetch_cc_page(decoder_, found.get(), number, 0)
                                             : vbi_fetch_vt_page(decoder_, found.get(), number,
                                                                 subpage, VBI_WST_LEVEL_2p5, 25, 1);
    return has_come != 0 ? std::move(found) : nullptr;
}

std::string ZvbiReceiver::text(int number, int subpage) const {
    const std::unique_ptr<vbi_page> found = page(number, subpage);
    if (!found) {
        return "no such page";
    }
    // Where libzvbi has a character that only looks like the right one.
    std::map<char32_t, char32_t> look_alikes{
        {U'Ѝ', U'Й'},   {U'ѝ', U'й'}, {U'Ƶ', U'Ż'}, {U'Ð', U'Đ'}, {U'ð', U'đ'},
        {0xE800, U'₺'}, {U'Í', U'Î'}, {U'Ǎ', U'Ă'}, {U'ǎ', U'ă'}, {U'ȩ', U'ę'}};
    std::vector<std::string> rows;
    for (int row = number < 0x100 ? 0 : 1; row < found->rows; ++row) {
        std::u32string characters;
        for (int column = 0; column < std::min(found->columns, 40); ++column) {
            const vbi_char cell = found->text[(row * found->columns) + column];
            if (cell.unicode == U'Ї') {
                look_alikes[U'ï'] = U'ї';
            }
            const bool is_swapped = number >= 0x100 && look_alikes.contains(cell.unicode);
            const bool is_blank = cell.size == VBI_DOUBLE_HEIGHT2 || cell.unicode >= 0xEE00;
            characters +=
                is_blank ? U' '
                         : (is_swapped ? look_alikes.at(cell.unicode) : char32_t{cell.unicode});
        }
        if (const std::string line(base::trimmed(base::encoded(characters))); !line.empty()) {
            rows.push_back(line);
        }
    }
    return base::join(rows, "\n");
}

std::string random_packets(int count, std::mt19937& random) {
    std::string packets;
    for (int index = 0; index < count; ++index) {
        const unsigned address = ((1 + (index % 23)) << 3) | 1;
        packets +=
            {static_cast<char>(vbi_ham8(address)), static_cast<char>(vbi_ham8(address >> 4))};
        for (int column = 0; column < 40; ++column) {
            packets += static_cast<char>(vbi_par8(static_cast<unsigned>(0x20 + (random() % 0x60))));
        }
    }
    return packets;
}

void run_hacktv(const std::string& path, int frames, const Arguments& options) {
    Arguments command{
        "sh",
        "-c",
        R"(size=$1; out=$2; shift 2; hacktv -m pal -s 13500000 -t int16 -o file:- "$@" test:colourbars | head -c "$size" > "$out")",
        "sh",
        std::to_string(frames * 864 * 625 * 2),
        path};
    command.insert(command.end(), options.begin(), options.end());
    if (const Outcome outcome = run(command); read_file(path).empty()) {
        throw std::runtime_error(outcome.err);
    }
}

} // namespace bp::test
