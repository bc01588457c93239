#include "dv100/inspect/block_tables.hpp"

#include "dif/sound.hpp"
#include "dv100/inspect/pack_words.hpp"
#include "signal/standards.hpp"

#include <fmt/core.h>

namespace bp::dv100 {
namespace {

using dif::Section;

constexpr std::uint32_t faint = 0x565B64;

int sequence_of(const BlockView& view) {
    return view.block / dif::sequence_blocks;
}

dif::Slot slot_of(const BlockView& view) {
    return dif::Slot::at(view.block % dif::sequence_blocks);
}

/// Null if the block holds no macroblock.
const dif::Segment* segment_of(const BlockView& view) {
    for (const dif::Segment& segment :
         dif::segments_of(view.picture.system(), view.picture.half())) {
        if (view.block >= segment.block && view.block < segment.block + dif::segment_macroblocks) {
            return &segment;
        }
    }
    return nullptr;
}

void add_pack(const BlockView& view, int number, int offset, Tables& tables) {
    const dif::Pack pack = dif::pack_at(view.picture.sequence(sequence_of(view)), offset);
    const bool is_empty = dif::type_of(pack) == dif::PackType::none;
    const std::string words = words_for(pack, view.picture.system());
    tables.add_row(fmt::format("Pack {}", number),
                   is_empty ? name_of(dif::type_of(pack))
                            : name_of(dif::type_of(pack)) + ": " +
                                  (words.empty() ? in_hex(std::span(pack).subspan(1)) : words),
                   is_empty ? faint : 0);
}

void add_header(const BlockView& view, Tables& tables) {
    const dif::Header header = dif::Header::of(view.picture.block(view.block));
    tables.add_row("DSF", header.is_50_hz ? "12 sequences, 50 Hz" : "10 sequences, 60 Hz");
    const char* const kind = header.application == 0 ? "consumer DV" : "unknown source";
    tables.add_row("APT", fmt::format("{:03b}, {}", header.application,
                                      header.application == 1 ? "DVCPRO" : kind));
    for (const auto& [name, is_valid] : {std::pair("TF1, audio", header.has_audio),
                                         {"TF2, video", header.has_video},
                                         {"TF3, subcode", header.has_subcode}}) {
        tables.add_row(name, is_valid ? "valid" : "invalid", is_valid ? 0 : lost_colour);
    }
}

void add_macroblock(const BlockView& view, const dif::Segment& segment, Tables& tables) {
    const dif::System& system = view.picture.system();
    const int member = view.block - segment.block;
    const dif::Place place = segment.places.at(member);
    const dif::Bytes block = view.picture.block(view.block);
    tables.add_row("Macroblock", fmt::format("{}×{} at sample {}, row {}", place.width,
                                             place.height, place.x, place.y));
    tables.add_row("State", words_for(view.health), colour_of(view.health));
    tables.add_row("STA", words_for(dif::Status::of(block)));
    tables.add_row("QNO", std::to_string(quantiser_of(block.data())));
    if (!system.is_dv100()) {
        return;
    }
    const Examination found(view.picture, segment);
    int of_segment = 0;
    for (const MacroblockReading& reading : found.reading) {
        of_segment += bits_in(reading);
    }
    tables.add_row("DCT", found.macroblocks.at(member).by_fields ? "by fields" : "by frame");
    tables.add_row("Bits",
                   fmt::format("{}; its segment uses {} of {}", bits_in(found.reading.at(member)),
                               of_segment, segment_code_bits + (segment_blocks * header_bits)));
}

void add_coefficients(const BlockView& view, const dif::Segment& segment, Tables& tables) {
    constexpr std::array names{"Y0", "Y1", "Y2", "Y3", "Cr0", "Cr1", "Cb0", "Cb1"};
    constexpr std::array endings{", cut short", "", ", overrun"};
    const Examination found(view.picture, segment);
    const int member = view.block - segment.block;
    const Macroblock& macroblock = found.macroblocks.at(member);
    for (int block = 0; block < macroblock_blocks; ++block) {
        const BlockReading& reading = found.reading.at(member).at(block);
        const int step = macroblock.steps.at(block);
        const int block_class =
            BlockHeader::of(&view.picture.block(view.block)[area_starts.at(block)]).block_class;
        tables.add_title(fmt::format("{}: class {}, step {}, {} bits{}", names.at(block),
                                     block_class, step, reading.bits,
                                     endings.at(static_cast<std::size_t>(reading.end))));
        const WeightMatrix& weights = weights_of(view.picture.system()).of_block(block);
        for (int index = 0; index < coefficients; ++index) {
            const int level =
                index == 0 ? macroblock.dc.at(block)
                           : macroblock.levels.at(Spectrum::index_of(index % 8, block, index / 8));
            const int coefficient =
                ((level * (index == 0 ? 1 : step) * weights.at(index)) + 16) >> 5;
            if (index % 8 == 0) {
                tables.add_name("");
            }
            tables.add_figure(
                fmt::format("{:>3}", fmt::format(" {}", view.shows_levels ? level : coefficient)),
                level == 0 ? faint : 0);
        }
    }
}

void add_samples(const BlockView& view, Tables& tables) {
    const dif::Bytes block = view.picture.block(view.block);
    tables.add_title("Samples");
    for (int byte = 8; byte < dif::block_bytes; byte += 2) {
        if (byte % 12 == 8) {
            tables.add_name("");
        }
        const auto sample = static_cast<std::int16_t>((block[byte] << 8) | block[byte + 1]);
        tables.add_figure(sample == dif::bad_sample ? "  lost" : fmt::format("{:>6}", sample),
                          sample == dif::bad_sample ? lost_colour : 0);
    }
}

} // namespace

void add_block(const BlockView& view, Tables& tables) {
    constexpr std::array sections{"Header", "Subcode", "VAUX", "Audio", "Video"};
    const dif::System& system = view.picture.system();
    const dif::Slot slot = slot_of(view);
    tables.add_title(fmt::format("{} block {}", sections.at(static_cast<std::size_t>(slot.section)),
                                 slot.number));
    tables.add_row(
        "Place",
        fmt::format("channel {}, sequence {}; block {} of the frame",
                    (2 * view.picture.half()) + (sequence_of(view) / system.channel_sequences()),
                    sequence_of(view) % system.channel_sequences(), view.block));
    if (!view.picture.has(view.block)) {
        tables.add_row("ID", "wrong, or the block is missing", absent_colour);
    }
    if (slot.section == Section::header) {
        add_header(view, tables);
    } else if (slot.section == Section::subcode) {
        for (int pack = 6 * slot.number; pack < 6 * (slot.number + 1); ++pack) {
            add_pack(view, pack, dif::subcode_offset(pack), tables);
        }
    } else if (slot.section == Section::vaux) {
        for (int pack = 15 * slot.number; pack < 15 * (slot.number + 1); ++pack) {
            add_pack(view, pack, dif::vaux_offset(pack), tables);
        }
    } else if (slot.section == Section::audio) {
        add_pack(view, slot.number, dif::aaux_offset(slot.number), tables);
    } else if (const dif::Segment* segment = segment_of(view)) {
        add_macroblock(view, *segment, tables);
    } else {
        tables.add_row("Macroblock", "none: this system leaves the block spare");
    }
}

void add_contents(const BlockView& view, Tables& tables) {
    constexpr int row_bytes = 10;
    tables.add_title("Bytes");
    for (int first = 0; first < dif::block_bytes; first += row_bytes) {
        tables.add_name(std::to_string(first));
        tables.add_figure(in_hex(view.picture.block(view.block).subspan(first, row_bytes)));
    }
    const dif::System& system = view.picture.system();
    if (const dif::Segment* segment = segment_of(view); segment != nullptr && system.is_dv100()) {
        add_coefficients(view, *segment, tables);
    } else if (slot_of(view).section == Section::audio) {
        const auto source =
            dif::source_of(view.picture, 2 * sequence_of(view) / system.channel_sequences());
        if (source && !source->is_twelve_bit) {
            add_samples(view, tables);
        }
    }
}

} // namespace bp::dv100
