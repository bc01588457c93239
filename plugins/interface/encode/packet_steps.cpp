// The `anc` and `afd` steps, which put packets beside the pictures for the encoder to place.
#include "base/text.hpp"
#include "interface/encode/choice.hpp"
#include "interface/encode/spaces.hpp"
#include "interface/plugins.hpp"
#include "sdi/data_packets.hpp"
#include "sdi/descriptions.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

#include "interface/encode/afd.hpp"
#include <charconv>

namespace bp::sdi {
namespace {

constexpr Parameter did_parameter{.id = "did",
                                  .type = Type::text,
                                  .label = "DID",
                                  .required = true,
                                  .help = "One byte, in hexadecimal as the standards write it."};
constexpr Parameter sdid_parameter{
    .id = "sdid",
    .type = Type::text,
    .label = "SDID",
    .fallback = "00",
    .help = "One byte in hexadecimal. From DID 80 up it is the block number."};
constexpr Parameter data_parameter{.id = "data",
                                   .type = Type::text,
                                   .label = "Data",
                                   .help =
                                       "Up to 255 bytes in hexadecimal, with or without spaces."};
constexpr Parameter line_parameter{.id = "line",
                                   .type = Type::integer,
                                   .label = "Line",
                                   .fallback = "0",
                                   .minimum = 0,
                                   .maximum = 1250,
                                   .help = "0 is the first with room after the switching line."};
constexpr Parameter space_parameter{.id = "space",
                                    .type = Type::choice,
                                    .label = "Space",
                                    .fallback = "auto",
                                    .choices = "auto|vanc|hanc",
                                    .help =
                                        "Auto is the vertical space, unless the line has picture."};

constexpr Parameter code_parameter{
    .id = "code",
    .type = Type::text,
    .label = "Code",
    .fallback = "auto",
    .choices = "auto|0|2|3|4|8|9|10|11|13|14|15",
    .help = "A number, or four bits such as 1010. Auto follows what convert did."};
constexpr Parameter bars_parameter{.id = "bars",
                                   .type = Type::choice,
                                   .label = "Bar data",
                                   .fallback = "auto",
                                   .choices = "auto|none|top-bottom|left-right",
                                   .help = "Auto gives the bars that the code implies."};
constexpr Parameter bar_end_parameter{.id = "bar-end",
                                      .type = Type::integer,
                                      .label = "First bar ends",
                                      .fallback = "0",
                                      .minimum = 0,
                                      .maximum = 16383,
                                      .help = "The last line or sample of the top or left bar."};
constexpr Parameter bar_start_parameter{.id = "bar-start",
                                        .type = Type::integer,
                                        .label = "Second starts",
                                        .fallback = "0",
                                        .minimum = 0,
                                        .maximum = 16383,
                                        .help =
                                            "The first line or sample of the bottom or right bar."};

std::vector<std::uint8_t> typed_bytes(const Setup& setup, const Parameter& parameter,
                                      std::size_t most) {
    std::string text = base::lower_case(setup.text(parameter));
    std::ranges::replace_if(
        text,
        [](char letter) {
            return std::string_view(",:-\t").find(letter) != std::string_view::npos;
        },
        ' ');
    std::vector<std::uint8_t> bytes;
    bool is_hex = true;
    for (const std::string& word : base::split(text, ' ')) {
        const std::string_view digits =
            std::string_view(word).substr(word.starts_with("0x") ? 2 : 0);
        is_hex = is_hex && (digits.size() % 2 == 0 || digits.size() == 1);
        for (std::size_t at = 0; at < digits.size(); at += 2) {
            const char* const end = &digits[at] + std::min<std::size_t>(digits.size() - at, 2);
            is_hex =
                std::from_chars(&digits[at], end, bytes.emplace_back(), 16).ptr == end && is_hex;
        }
    }
    if (!is_hex || bytes.size() > most || (most == 1 && bytes.empty())) {
        throw Refusal(fmt::format("{}: '{}' is not {} in hexadecimal", parameter.id,
                                  setup.text(parameter).substr(0, 40),
                                  most == 1 ? "one byte" : "up to 255 whole bytes"));
    }
    return bytes;
}

const Raster& raster_ahead(const Setup& setup) {
    if (setup.input().format<RasterFormat>()) {
        throw Refusal("it works on pictures, so put it before sdi-encode, or add the step "
                      "sdi-decode before it");
    }
    return raster_for(setup.input());
}

class AncStep final : public Node {
public:
    explicit AncStep(const Setup& setup)
        : packet_(Packet::of_bytes(
              {typed_bytes(setup, did_parameter, 1)[0], typed_bytes(setup, sdid_parameter, 1)[0]},
              typed_bytes(setup, data_parameter, most_user_words))) {
        const Raster& raster = raster_ahead(setup);
        const auto line = static_cast<int>(setup.integer(line_parameter));
        const std::string space = setup.text(space_parameter);
        const bool has_picture = line > 0 && !raster.timing_of(line, true).is_blanked;
        packet_.place = {line, 0,
                         space == "hanc" || (space == "auto" && has_picture) ? Space::horizontal
                                                                             : Space::vertical};
        if (const std::string obstacle = line > 0 ? why_not_at(raster, packet_.place) : "";
            !obstacle.empty()) {
            throw Refusal("line: " + obstacle);
        }
        if (raster.follows_switching(line) || raster.follows_switching(line + 1)) {
            setup.warn(
                fmt::format("a switch between sources would spoil a packet on line {}", line));
        }
    }

    [[nodiscard]] Frame render(const Call& call) const override {
        NewFrame result = NewFrame::derived_from(call.input());
        std::vector<Packet> packets = packets_of(call.input());
        packets.push_back(packet_);
        set_packets(result, packets);
        return result;
    }

private:
    Packet packet_;
};

std::optional<int> typed_code(const Setup& setup) {
    const std::string text = base::lower_case(base::trimmed(setup.text(code_parameter)));
    int code = -1;
    const char* const end = text.data() + text.size();
    const bool is_number =
        std::from_chars(text.data(), end, code, text.size() == 4 ? 2 : 10).ptr == end;
    if (text != "auto" && (!is_number || afd_meaning(code) == "reserved")) {
        throw Refusal(
            fmt::format("code: '{}' is not one of 0, 2, 3, 4, 8, 9, 10, 11, 13, 14 and 15", text));
    }
    return is_number ? std::optional(code) : std::nullopt;
}

class AfdStep final : public Node {
public:
    explicit AfdStep(const Setup& setup)
        : raster_(raster_ahead(setup)), code_(typed_code(setup)),
          is_wide_(setup.input().picture().aspect > Rational(14, 9)) {}

    [[nodiscard]] Frame render(const Call& call) const override {
        constexpr int full_frame = 8;
        const Frame picture = call.input();
        const Afd whole{full_frame, is_wide_ ? 1 : 0};
        const Afd afd = code_ ? Afd{*code_, whole.wide_frame} : picture.side<Afd>().value_or(whole);
        std::vector<Packet> packets = packets_of(picture);
        replace_afd(packets, raster_, content_for(call, afd));
        NewFrame result = NewFrame::derived_from(picture);
        set_packets(result, packets);
        result.set_side(afd);
        return result;
    }

private:
    [[nodiscard]] AfdPacket content_for(const Call& call, Afd afd) const {
        using Bars = AfdPacket::Bars;
        const std::string bars = call.text(bars_parameter);
        if (bars == "auto") {
            return with_implied_bars(raster_, afd);
        }
        return {afd,
                bars == "none"
                    ? Bars::none
                    : (bars == "top-bottom" ? Bars::top_and_bottom : Bars::left_and_right),
                {static_cast<int>(call.integer(bar_end_parameter)),
                 static_cast<int>(call.integer(bar_start_parameter))}};
    }

    const Raster& raster_;
    std::optional<int> code_;
    bool is_wide_;
};

} // namespace

PluginPtr anc_step() {
    return define<AncStep>(
        {.id = "anc",
         .title = "Insert ancillary packet",
         .summary = "Adds a packet of any type to every frame, for the SDI encoder to send.",
         .parameters = {did_parameter, sdid_parameter, data_parameter, line_parameter,
                        space_parameter}});
}

PluginPtr afd_step() {
    return define<AfdStep>(
        {.id = "afd",
         .title = "Insert AFD",
         .summary = "Tells the shape of the picture and its bars, in a packet for the SDI encoder "
                    "to send.",
         .parameters = {code_parameter, bars_parameter, bar_end_parameter, bar_start_parameter}});
}

} // namespace bp::sdi
