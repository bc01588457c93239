#include "mpeg2/headers.hpp"

#include "mpeg2/bits.hpp"
#include "mpeg2/block_tables.hpp"
#include "mpeg2/levels.hpp"

namespace bp::mpeg2 {
namespace {

/// Table 6-2.
enum class Extension {
    sequence = 1,
    sequence_display = 2,
    matrices = 3,
    scalable = 5,
    picture_display = 7,
    picture_coding = 8
};

constexpr std::int64_t bitrate_unit = 400;
constexpr std::int64_t buffer_unit = 16384;

/// They are always sent in the zigzag, whatever the scan of the blocks.
std::optional<QuantiserMatrix> read_matrix(Bits& bits) {
    if (!bits.flag()) {
        return std::nullopt;
    }
    QuantiserMatrix matrix{};
    for (const int place : zigzag_scan) {
        matrix.at(place) = static_cast<std::uint8_t>(bits.take(8));
    }
    return matrix;
}

std::optional<Sequence> read_sequence(Bits bits) {
    Sequence sequence;
    sequence.width = bits.take(12);
    sequence.height = bits.take(12);
    sequence.aspect_code = bits.take(4);
    const int rate_code = bits.take(4);
    sequence.bitrate = bits.take(18) * bitrate_unit;
    const bool marker = bits.flag();
    sequence.buffer_bits = bits.take(10) * buffer_unit;
    bits.skip(1); // constrained_parameters_flag
    sequence.matrices[0] = read_matrix(bits);
    sequence.matrices[1] = read_matrix(bits);
    if (!marker || bits.is_past_end() || sequence.width == 0 || sequence.height == 0) {
        return std::nullopt;
    }
    if (rate_code >= 1 && rate_code <= std::ssize(frame_rates)) {
        sequence.frame_rate = frame_rates.at(rate_code - 1);
    }
    return sequence;
}

void extend(Bits bits, Sequence& original) {
    Sequence sequence = original;
    sequence.is_mpeg2 = true;
    sequence.profile_and_level = bits.take(8);
    sequence.is_progressive = bits.flag();
    const int chroma = bits.take(2);
    sequence.chroma = static_cast<Chroma>(chroma);
    sequence.width += bits.take(2) << 12;
    sequence.height += bits.take(2) << 12;
    sequence.bitrate += (bits.take(12) * bitrate_unit) << 18;
    bits.skip(1);
    sequence.buffer_bits += (bits.take(8) * buffer_unit) << 10;
    sequence.low_delay = bits.flag();
    const int times = bits.take(2) + 1;
    sequence.frame_rate = sequence.frame_rate * Rational(times, bits.take(5) + 1);
    if (chroma != 0 && !bits.is_past_end() && !original.is_mpeg2) {
        original = sequence;
    }
}

std::optional<Display> read_display(Bits bits) {
    Display display{.video_format = bits.take(3)};
    if (bits.flag()) {
        display.colours = {bits.take(8), bits.take(8), bits.take(8)};
    }
    display.width = bits.take(14);
    bits.skip(1);
    display.height = bits.take(14);
    return bits.is_past_end() ? std::nullopt : std::optional(display);
}

std::optional<Group> read_group(Bits bits) {
    Group group{.drop_frame = bits.flag()};
    group.time[0] = bits.take(5);
    group.time[1] = bits.take(6);
    bits.skip(1);
    group.time[2] = bits.take(6);
    group.time[3] = bits.take(6);
    group.is_closed = bits.flag();
    group.has_broken_link = bits.flag();
    return bits.is_past_end() ? std::nullopt : std::optional(group);
}

std::optional<Picture> read_picture(Bits bits) {
    Picture picture{.temporal_reference = bits.take(10)};
    const int type = bits.take(3);
    picture.vbv_delay = bits.take(16);
    if (type < 1 || type > 3 || bits.is_past_end()) {
        return std::nullopt;
    }
    picture.type = static_cast<PictureType>(type);
    return picture;
}

/// False if it is cut short or impossible.
bool read_coding(Bits bits, Picture& picture) {
    for (std::array<int, 2>& direction : picture.f_codes) {
        direction = {bits.take(4), bits.take(4)};
    }
    picture.dc_bits = 8 + bits.take(2);
    const int structure = bits.take(2);
    picture.structure = static_cast<Structure>(structure);
    picture.top_field_first = bits.flag();
    picture.frame_pred_frame_dct = bits.flag();
    picture.has_concealment_vectors = bits.flag();
    picture.has_non_linear_quantiser = bits.flag();
    picture.has_intra_vlc = bits.flag();
    picture.has_alternate_scan = bits.flag();
    picture.repeats_first_field = bits.flag();
    bits.skip(1); // chroma_420_type
    picture.is_progressive = bits.flag();
    return structure != 0 && !bits.is_past_end();
}

std::vector<Offset> read_offsets(Bits bits, int count) {
    std::vector<Offset> offsets(count);
    bool has_markers = true;
    for (Offset& offset : offsets) {
        for (std::int16_t* part : {&offset.x, &offset.y}) {
            *part = static_cast<std::int16_t>(bits.take(16));
            has_markers = bits.flag() && has_markers;
        }
    }
    return has_markers ? offsets : std::vector<Offset>();
}

Matrices read_matrices(Bits bits) {
    const Matrices matrices{read_matrix(bits), read_matrix(bits), read_matrix(bits),
                            read_matrix(bits)};
    return bits.is_past_end() ? Matrices() : matrices;
}

std::optional<Bars> read_bars(Bits bits) {
    Bars bars;
    const int present = bits.take(8);
    int flag = 0x80;
    for (std::optional<int>* bar : {&bars.top, &bars.bottom, &bars.left, &bars.right}) {
        if ((present & flag) != 0) {
            bits.skip(2);
            *bar = bits.take(14);
        }
        flag /= 2;
    }
    return bits.is_past_end() ? std::nullopt : std::optional(bars);
}

void read_user_data(std::string_view data, Headers& headers) {
    if (data.starts_with("DTG1")) {
        Bits bits(data.substr(4));
        const bool has_format = (bits.take(8) & 0x40) != 0;
        const int code = has_format ? bits.take(8) & 0xF : 0;
        headers.afd = bits.is_past_end() ? headers.afd : code;
    } else if (data.starts_with("GA94\6")) {
        headers.bars = read_bars(Bits(data.substr(5)));
    }
}

class HeaderReader {
public:
    HeaderReader(std::string_view bytes, bool is_progressive)
        : bytes_(bytes), units_(bytes), is_progressive_(is_progressive) {}

    Headers read(Reach reach) {
        while (units_.advance()) {
            if (!units_.is_slice()) {
                if (!take_header()) {
                    break;
                }
            } else if (place_ == Place::picture || place_ == Place::slices) {
                take_slice();
                if (reach == Reach::headers && !awaits_field()) {
                    break;
                }
            }
        }
        return std::move(headers_);
    }

private:
    /// What an extension or a slice would now belong to.
    enum class Place { nothing, sequence, bare_picture, picture, slices };

    [[nodiscard]] bool awaits_field() const {
        return headers_.pictures.size() == 1 && headers_.pictures[0].is_field();
    }

    /// False where the next frame starts.
    bool take_header() {
        const Bits bits(units_.content());
        const int code = units_.code();
        if (code == start_code::picture) {
            if (!headers_.pictures.empty() && !awaits_field()) {
                return false;
            }
            bare_ = read_picture(bits);
            place_ = bare_ ? Place::bare_picture : Place::nothing;
            lead_bytes_ = static_cast<int>(units_.start() + start_code::bytes);
        } else if (code == start_code::extension) {
            take_extension(bits);
        } else if (code == start_code::user_data && place_ != Place::slices) {
            read_user_data(units_.content(), headers_);
        } else if (code == start_code::sequence && headers_.pictures.empty()) {
            headers_.sequence = read_sequence(bits);
            place_ = headers_.sequence ? Place::sequence : Place::nothing;
            sequence_start_ = units_.start();
        } else if (code == start_code::group && headers_.pictures.empty()) {
            headers_.group = read_group(bits);
            place_ = Place::nothing;
        }
        if (place_ == Place::sequence && code != start_code::user_data) {
            headers_.sequence_bytes = up_to_here(sequence_start_);
        }
        return true;
    }

    void take_extension(Bits bits) {
        const auto kind = static_cast<Extension>(bits.take(4));
        if (place_ == Place::sequence) {
            extend_sequence(kind, bits, *headers_.sequence);
        } else if (place_ == Place::bare_picture && kind == Extension::picture_coding) {
            const bool is_whole = read_coding(bits, *bare_);
            const bool fits = headers_.pictures.empty() || bare_->is_field();
            place_ = is_whole && fits ? Place::picture : Place::nothing;
            if (place_ == Place::picture) {
                bare_->lead_bytes = lead_bytes_;
                headers_.pictures.push_back(*bare_);
            }
        } else if (place_ == Place::picture && kind == Extension::matrices) {
            headers_.pictures.back().matrices = read_matrices(bits);
        } else if (place_ == Place::picture && kind == Extension::picture_display) {
            Picture& picture = headers_.pictures.back();
            picture.offsets = read_offsets(bits, showings_of(picture, is_progressive_));
        }
    }

    void extend_sequence(Extension kind, Bits bits, Sequence& sequence) {
        if (kind == Extension::sequence) {
            extend(bits, sequence);
            is_progressive_ = sequence.is_progressive;
        } else if (kind == Extension::sequence_display) {
            sequence.display = read_display(bits);
        } else if (kind == Extension::scalable) {
            sequence.is_scalable = true;
        }
    }

    void take_slice() {
        if (std::exchange(place_, Place::slices) == Place::picture) {
            slices_start_ = units_.start();
        }
        headers_.pictures.back().slices = up_to_here(slices_start_);
    }

    [[nodiscard]] std::string_view up_to_here(std::size_t start) const {
        return bytes_.substr(start, units_.end() - start);
    }

    std::string_view bytes_;
    Units units_;
    bool is_progressive_;
    Headers headers_;
    Place place_ = Place::nothing;
    /// A picture header that waits for its coding extension.
    std::optional<Picture> bare_;
    int lead_bytes_ = 0;
    std::size_t sequence_start_ = 0;
    std::size_t slices_start_ = 0;
};

} // namespace

Headers read_headers(std::string_view bytes, bool is_progressive, Reach reach) {
    return HeaderReader(bytes, is_progressive).read(reach);
}

int showings_of(const Picture& picture, bool is_progressive_sequence) {
    if (is_progressive_sequence) {
        const int repeats = picture.top_field_first ? 2 : 1;
        return picture.repeats_first_field ? 1 + repeats : 1;
    }
    if (picture.is_field()) {
        return 1;
    }
    return picture.repeats_first_field ? 3 : 2;
}

} // namespace bp::mpeg2
