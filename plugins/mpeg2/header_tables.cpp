#include "mpeg2/header_tables.hpp"

#include "base/text.hpp"
#include "mpeg2/classes.hpp"
#include "mpeg2/conformance.hpp"
#include "sdi/descriptions.hpp"

#include <fmt/core.h>

namespace bp::mpeg2 {
namespace {

std::string word_for(int code, std::initializer_list<const char*> words) {
    const char* word = code < std::ssize(words) ? words.begin()[code] : nullptr;
    return word != nullptr ? word : fmt::format("code {}", code);
}

/// Tables 6-7 to 6-9.
void add_colours(const std::array<int, 3>& codes, Tables& tables) {
    tables.add_row("Primaries",
                   word_for(codes[0], {nullptr, "BT.709", "unspecified", nullptr, "BT.470 M",
                                       "BT.601 625", "BT.601 525", "SMPTE 240M"}));
    tables.add_row("Transfer",
                   word_for(codes[1], {nullptr, "BT.709", "unspecified", nullptr, "gamma 2.2",
                                       "gamma 2.8", "BT.601", "SMPTE 240M", "linear"}));
    tables.add_row("Matrix", word_for(codes[2], {nullptr, "BT.709", "unspecified", nullptr, "FCC",
                                                 "BT.601", "BT.601", "SMPTE 240M"}));
}

std::string showing_words(const Sequence& sequence, const Picture& picture) {
    const int count = showings_of(picture, sequence.is_progressive);
    if (sequence.is_progressive) {
        return word_for(count, {nullptr, "once", "twice", "three times"});
    }
    return fmt::format("{} fields, {} first", count, picture.top_field_first ? "top" : "bottom");
}

std::string range_words(const std::array<int, 2>& f_codes) {
    const auto reach = [](int f_code) { return 4 << f_code; };
    return fmt::format("±{} across, ±{} down (f_code {}, {})", reach(f_codes[0]), reach(f_codes[1]),
                       f_codes[0], f_codes[1]);
}

std::string bar_words(const Bars& bars) {
    std::vector<std::string> parts;
    for (const auto& [bar, words] : {std::pair(bars.top, "to line"),
                                     {bars.bottom, "from line"},
                                     {bars.left, "to sample"},
                                     {bars.right, "from sample"}}) {
        if (bar) {
            parts.push_back(fmt::format("{} {}", words, *bar));
        }
    }
    return parts.empty() ? "none" : base::join(parts, ", ");
}

void add_matrix(const std::string& title, const QuantiserMatrix& matrix, Tables& tables) {
    tables.add_title(title);
    for (std::size_t index = 0; index < matrix.size(); ++index) {
        if (index % 8 == 0) {
            tables.add_name("");
        }
        tables.add_figure(std::to_string(matrix[index]));
    }
}

} // namespace

void add_sequence(const Coding& coding, Tables& tables) {
    const Sequence& sequence = coding.sequence;
    tables.add_title("Sequence");
    tables.add_row("Profile, level",
                   level_name(sequence) + (sequence.is_scalable ? ", scalable" : ""));
    for (const std::string& fault : level_faults(coding)) {
        tables.add_row("", fault, fault_colour);
    }
    tables.add_row("Pictures", fmt::format("{}x{}, {}, {}", sequence.width, sequence.height,
                                           chroma_words(sequence),
                                           sequence.is_progressive ? "progressive" : "interlaced"));
    tables.add_row("Aspect", word_for(sequence.aspect_code,
                                      {nullptr, "square samples", "4:3", "16:9", "2.21:1"}));
    tables.add_row("Frame rate", sequence.frame_rate == 0
                                     ? "a reserved code"
                                     : fmt::format("{:.5g}", sequence.frame_rate.to_double()));
    if (sequence.states_rate()) {
        tables.add_row("Bit rate", "up to " + bitrate_words(static_cast<double>(sequence.bitrate)));
        tables.add_row("Buffer", size_words(static_cast<double>(sequence.buffer_bits)));
    } else {
        tables.add_row("Bit rate", "not stated");
    }
    tables.add_row("Low delay", sequence.low_delay ? "yes" : "no");
    const bool loads = sequence.matrices[0] || sequence.matrices[1];
    tables.add_row("Quantiser matrices", loads ? "loaded" : "default");
    if (const std::optional<Display>& display = sequence.display) {
        tables.add_row("Video format",
                       word_for(display->video_format,
                                {"component", "PAL", "NTSC", "SECAM", "MAC", "unspecified"}));
        if (display->colours) {
            add_colours(*display->colours, tables);
        }
    }
}

void add_picture(const Coding& coding, const Picture& picture, Tables& tables) {
    tables.add_title(picture.is_field() ? fmt::format("Picture, {}", name_of(picture.structure))
                                        : "Picture");
    tables.add_row("Type", name_of(picture.type), colour_of(picture.type));
    tables.add_row("Temporal reference", std::to_string(picture.temporal_reference));
    if (!picture.is_field()) {
        tables.add_row("Content", picture.is_progressive ? "progressive" : "interlaced");
        tables.add_row("Shown", showing_words(coding.sequence, picture));
        tables.add_row("Prediction, DCT",
                       picture.frame_pred_frame_dct ? "by frame only" : "by frame or field");
    }
    tables.add_row("VBV delay", picture.vbv_delay == no_vbv_delay
                                    ? "none: a variable rate"
                                    : fmt::format("{:.1f} ms", picture.vbv_delay / 90.0));
    if (picture.type != PictureType::intra || picture.has_concealment_vectors) {
        tables.add_row("Forward range", range_words(picture.f_codes[0]));
    }
    if (picture.type == PictureType::bidirectional) {
        tables.add_row("Backward range", range_words(picture.f_codes[1]));
    }
    tables.add_row("Quantiser scale", picture.has_non_linear_quantiser ? "non-linear" : "linear");
    tables.add_row("Intra blocks", fmt::format("DC of {} bits, table {}", picture.dc_bits,
                                               picture.has_intra_vlc ? "one" : "zero"));
    tables.add_row("Scan", picture.has_alternate_scan ? "alternate" : "zigzag");
    tables.add_row("Concealment vectors", picture.has_concealment_vectors ? "yes" : "no");
}

void add_display(const Coding& coding, std::optional<Afd> afd, Tables& tables) {
    tables.add_title("Display");
    if (const std::optional<PanScan>& pan = coding.pan_scan) {
        tables.add_row("Rectangle", fmt::format("{}x{}", pan->width, pan->height));
        const bool is_held = !pan->offsets.are_zero() &&
                             std::ranges::all_of(coding.headers.pictures,
                                                 [](auto& each) { return each.offsets.empty(); });
        for (int index = 0; index < pan->offsets.count; ++index) {
            tables.add_row(index == 0 ? "Pan-scan" : "then",
                           offset_words(pan->offsets.each.at(index)) +
                               (is_held ? ", from an earlier picture" : ""));
        }
    } else {
        tables.add_row("Pan-scan", "none");
    }
    const std::optional<int> code = afd ? afd->code : coding.headers.afd;
    tables.add_row("AFD",
                   code ? fmt::format("{:04b}: {}", *code, sdi::afd_meaning(*code)) : "none");
    if (coding.headers.bars) {
        tables.add_row("Bars", bar_words(*coding.headers.bars));
    }
}

void add_group_header(const std::optional<Group>& group, Tables& tables) {
    if (!group) {
        return;
    }
    const auto [hours, minutes, seconds, pictures] = group->time;
    tables.add_title("GOP header");
    tables.add_row("Timecode", fmt::format("{:02}:{:02}:{:02}{}{:02}", hours, minutes, seconds,
                                           group->drop_frame ? ';' : ':', pictures));
    tables.add_row("Group", group->is_closed ? "closed" : "open");
    tables.add_row("Link", group->has_broken_link ? "broken" : "whole",
                   group->has_broken_link ? fault_colour : 0);
}

void add_matrices(const Coding& coding, Tables& tables) {
    constexpr std::array names{"Intra", "Non-intra", "Chroma intra", "Chroma non-intra"};
    const auto add = [&](const Matrices& matrices, const char* owner) {
        for (std::size_t index = 0; index < matrices.size(); ++index) {
            if (matrices[index]) {
                add_matrix(fmt::format("{} matrix of the {}", names.at(index), owner),
                           *matrices[index], tables);
            }
        }
    };
    add(coding.sequence.matrices, "sequence");
    for (const Picture& picture : coding.headers.pictures) {
        add(picture.matrices, name_of(picture.structure));
    }
}

std::string offset_words(Offset offset) {
    std::vector<std::string> parts;
    if (offset.x != 0) {
        parts.push_back(
            fmt::format("{} {}", std::abs(offset.x) / 16.0, offset.x > 0 ? "left" : "right"));
    }
    if (offset.y != 0) {
        parts.push_back(
            fmt::format("{} {}", std::abs(offset.y) / 16.0, offset.y > 0 ? "up" : "down"));
    }
    return parts.empty() ? "centred" : base::join(parts, ", ");
}

} // namespace bp::mpeg2
