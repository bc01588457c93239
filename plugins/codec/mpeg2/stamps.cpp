#include "codec/mpeg2/stamps.hpp"

#include "mpeg2/bits.hpp"

namespace bp::codec {
namespace {

namespace code = mpeg2::start_code;

constexpr int first_slice_code = 0x01;
constexpr std::array<std::uint8_t, code::bytes> sequence_end{0, 0, 1, code::sequence_end};
constexpr auto code_bytes = static_cast<std::ptrdiff_t>(code::bytes);

constexpr std::int64_t delay_rate = 90'000;
constexpr std::int64_t no_delay = 0xFFFF;

/// Bits counted from the end of a start code.
struct Field {
    int after;
    int first;
    int count;
};
constexpr Field coding_type{code::picture, 10, 3};
constexpr Field vbv_delay{code::picture, 13, 16};
constexpr Field bit_rate_value{code::sequence, 32, 18};
constexpr Field buffer_size_value{code::sequence, 51, 10};
// The sequence extension is the first of all extensions.
constexpr Field bit_rate_extension{code::extension, 19, 12};
constexpr Field buffer_size_extension{code::extension, 32, 8};

/// The size if there is none.
std::ptrdiff_t offset_of(std::span<const std::uint8_t> bytes, int wanted) {
    mpeg2::Units units({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
    while (units.advance() && units.code() != wanted) {
    }
    return static_cast<std::ptrdiff_t>(units.start());
}

std::optional<int> read(const Bytes& bytes, Field field) {
    mpeg2::Bits bits(bytes_of_array(bytes).substr(offset_of(bytes, field.after)));
    bits.skip((8 * code_bytes) + field.first);
    const int value = bits.take(field.count);
    return bits.is_past_end() ? std::nullopt : std::optional(value);
}

void write(Bytes& bytes, Field field, std::int64_t value) {
    const std::ptrdiff_t first = ((offset_of(bytes, field.after) + code_bytes) * 8) + field.first;
    for (std::ptrdiff_t bit = first + field.count - 1; bit >= first; --bit, value >>= 1) {
        const int mask = 0x80 >> (bit % 8);
        std::uint8_t& byte = bytes.at(bit / 8);
        byte = static_cast<std::uint8_t>((value & 1) != 0 ? byte | mask : byte & ~mask);
    }
}

/// The delay runs from the arrival of these.
std::int64_t leading_bits(const Bytes& picture) {
    return (offset_of(picture, code::picture) + code_bytes) * 8;
}

} // namespace

mpeg2::PictureType type_in(const Bytes& picture) {
    const std::int64_t type = read(picture, coding_type).value_or(0);
    return static_cast<mpeg2::PictureType>(type <= 3 ? type : 0);
}

std::span<const std::uint8_t> sequence_in(std::span<const std::uint8_t> picture) {
    const std::ptrdiff_t end = offset_of(picture, code::group);
    const bool has_one = offset_of(picture, code::sequence) == 0 && end < std::ssize(picture);
    return picture.first(has_one ? end : 0);
}

void add_afd(Bytes& picture, Afd afd) {
    const auto format = static_cast<std::uint8_t>(0xF0 | afd.code);
    const std::array<std::uint8_t, 10> user_data{0,   0,   1,    code::user_data, 'D', 'T',
                                                 'G', '1', 0x41, format};
    picture.insert(picture.begin() + offset_of(picture, first_slice_code), user_data.begin(),
                   user_data.end());
}

void end_sequence(Bytes& picture) {
    picture.insert(picture.end(), sequence_end.begin(), sequence_end.end());
}

void add_stuffing(Bytes& picture, std::int64_t count) {
    const bool ends = std::ranges::equal(std::span(picture).last(code_bytes), sequence_end);
    picture.insert(picture.end() - (ends ? code_bytes : 0), count, 0);
}

void stamp_bitrate(Bytes& picture, std::int64_t bitrate, std::int64_t buffer_bits) {
    const std::int64_t rate = bitrate / 400;
    const std::int64_t size = buffer_bits / 16384;
    write(picture, bit_rate_value, rate);
    write(picture, bit_rate_extension, rate >> bit_rate_value.count);
    write(picture, buffer_size_value, size);
    write(picture, buffer_size_extension, size >> buffer_size_value.count);
}

void stamp_delay(Bytes& picture, std::int64_t bitrate, std::optional<std::int64_t> buffer_bits) {
    const std::int64_t waiting =
        std::max<std::int64_t>(buffer_bits.value_or(0) - leading_bits(picture), 0);
    write(picture, vbv_delay,
          buffer_bits ? Rational(waiting * delay_rate, bitrate).round() : no_delay);
}

std::int64_t buffer_bits_in(const Bytes& picture, std::int64_t bitrate) {
    const std::int64_t delay = read(picture, vbv_delay).value_or(no_delay);
    return delay == no_delay ? -1 : (delay * bitrate / delay_rate) + leading_bits(picture);
}

} // namespace bp::codec
