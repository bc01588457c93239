// libFuzzer's target for the DIF parser and the DV100 decoder.
//
// A picture is far larger than what a fuzzer can usefully change. So an input is a list of edits to
// a valid stream, or else one segment.
#include "dif/framing.hpp"
#include "dif/sound.hpp"
#include "dv100/video/concealment.hpp"

#include <cstdlib>

namespace {

using namespace bp;
using namespace bp::dv100;
using Buffer = std::vector<std::uint8_t>;

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

void in_turn(int count, const std::function<void(int)>& body) {
    for (int index = 0; index < count; ++index) {
        body(index);
    }
}

/// The quick kernels must agree with the plain ones on anything.
void try_segment(dif::Bytes input) {
    Buffer bytes(input.begin(), input.end());
    bytes.resize(segment_bytes + read_beyond_segment);
    bytes.shrink_to_fit();
    Macroblocks plain;
    Macroblocks quick;
    const bool is_read = reference_decode_kernels().read(bytes.data(), plain);
    require(decode_kernels().read(bytes.data(), quick) == is_read && (!is_read || quick == plain));
    static const Spectrum weights = spread_weights(weights_of(dif::systems().back()));
    Tile one;
    Tile other;
    require(reference_decode_kernels().reconstruct(plain[0], weights, one) ==
                decode_kernels().reconstruct(plain[0], weights, other) &&
            one == other);
}

/// Grey, with all its packs.
void append_picture(const dif::System& system, int number, Buffer& stream) {
    const int half = number % system.pictures_in_frame();
    constexpr std::array types{dif::VideoSource::dv25, dif::VideoSource::dv25,
                               dif::VideoSource::dv50, dif::VideoSource::dv100_1080,
                               dif::VideoSource::dv100_720};
    for (int index = 0; index < system.sequences(); ++index) {
        Buffer sequence(dif::sequence_bytes, 0x06);
        for (int place = 0; place < dif::sequence_blocks; ++place) {
            dif::BlockId{(2 * half) + (index / system.channel_sequences()),
                         index % system.channel_sequences(), dif::Slot::at(place)}
                .write(std::span(sequence).subspan(place * dif::block_bytes));
        }
        dif::Header{system.is_50_hz, system.family == dif::Family::dv25_420 ? 0 : 1}.write(
            sequence);
        const Timecode label(number / system.pictures_in_frame(), system.is_50_hz ? 25 : 30, false);
        for (const auto& [offset, pack] :
             {std::pair(dif::subcode_offset(3), dif::TimecodePack{label}.pack(0)),
              {dif::subcode_offset(9), dif::TimecodePack{label}.pack(0)},
              {dif::vaux_offset(0),
               dif::VideoSource{system.is_50_hz, types.at(static_cast<int>(system.family))}.pack()},
              {dif::aaux_offset(0), dif::AudioSource{.samples = system.is_50_hz ? 1920 : 1602,
                                                     .is_50_hz = system.is_50_hz}
                                        .pack()}}) {
            std::ranges::copy(pack, &sequence[offset]);
        }
        stream.insert(stream.end(), sequence.begin(), sequence.end());
    }
}

/// An edit is a kind, a block, a byte in it and a length, and then perhaps so many bytes.
void edit(dif::Bytes edits, Buffer& stream) {
    constexpr std::size_t edit_bytes = 5;
    for (int turn = 0; turn < 32 && edits.size() >= edit_bytes && !stream.empty(); ++turn) {
        const std::size_t at =
            ((dif::block_bytes * ((edits[1] << 8) | edits[2])) + edits[3]) % stream.size();
        const int kind = edits[0] % 4;
        const std::size_t length = std::size_t{edits[4]} << (edits[0] / 4 % 12);
        edits = edits.subspan(edit_bytes);
        const auto place = stream.begin() + static_cast<std::ptrdiff_t>(at);
        const auto within = static_cast<std::ptrdiff_t>(std::min(length, stream.size() - at));
        const dif::Bytes given = edits.first(std::min<std::size_t>(within, edits.size()));
        if (kind == 0) {
            stream.erase(place, place + within);
        } else if (kind == 1) {
            const Buffer repeated(place, place + std::min<std::ptrdiff_t>(within, 50'000));
            stream.insert(place, repeated.begin(), repeated.end());
        } else if (kind == 2) {
            stream.insert(place, given.begin(), given.end());
        } else {
            std::ranges::copy(given, place);
        }
        edits = edits.subspan(kind < 2 ? 0 : given.size());
    }
}

void read_labels_and_sound(const dif::Picture& picture) {
    std::ignore = picture.structure_fault();
    std::ignore = picture.timecode();
    std::ignore = picture.user_bits();
    std::ignore = picture.vaux(dif::PackType::video_control);
    std::ignore = dif::count_by_status(picture);
    std::ignore = dif::first_audio_source(picture.bytes(), picture.system());
    for (int group = 0; group < dif::groups_in_picture(picture.system()); ++group) {
        if (const auto source = dif::source_of(picture, group)) {
            std::vector<std::int16_t> samples(source->samples);
            dif::read_group(picture, group, *source, group % 2 == 1, samples);
        }
    }
}

void decode_and_conceal(const dif::Picture& picture) {
    const dif::System& system = picture.system();
    std::array<Buffer, 3> samples;
    Planes<std::uint8_t> planes;
    Planes<const std::uint8_t> other;
    for (int index = 0; index < 3; ++index) {
        const int width = index == 0 ? system.width : system.width / 2;
        static const Buffer grey(1440 * 1080, 128);
        samples.at(index).resize(width * system.height);
        planes.at(index) = {samples.at(index).data(), width, width, system.height};
        other.at(index) = {&*(grey.end() - (width * system.height)), width, width, system.height};
    }
    Losses losses = decode_picture(picture, &planes, in_turn);
    // The search for motion is slow, and alike for all.
    losses.lost.resize(std::min<std::size_t>(losses.lost.size(), 6));
    Concealment concealment(system, planes, losses.lost);
    const Reference reference{other,
                              {system, std::span(losses.lost).first(losses.lost.size() / 2)}};
    concealment.take_from({&reference, 1}, in_turn);
    concealment.finish();
}

void try_stream(const dif::System& system, dif::Bytes edits) {
    Buffer stream;
    for (int number = 0; number < 3; ++number) {
        append_picture(system, number, stream);
    }
    edit(edits, stream);
    const auto read = [&](Span span) {
        require(span.first >= 0 && span.end >= span.first);
        return Buffer(stream.begin() + std::min(span.first, std::ssize(stream)),
                      stream.begin() + std::min(span.end, std::ssize(stream)));
    };
    const dif::Framing framing = dif::find_pictures(read, std::ssize(stream));
    bool has_decoded = false;
    for (const Span span :
         std::span(framing.pictures).first(std::min<std::size_t>(framing.pictures.size(), 4))) {
        require(span.end <= std::ssize(stream));
        const Buffer packet = read(span);
        const dif::Picture picture(*framing.system, packet);
        read_labels_and_sound(picture);
        if (framing.system->is_dv100() && !packet.empty() && !std::exchange(has_decoded, true)) {
            decode_and_conceal(picture);
        }
    }
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) try {
    const dif::Bytes input(data, size);
    if (size > 0 && input[0] < dif::systems().size()) {
        try_stream(dif::systems()[input[0]], input.subspan(1));
    } else if (size > 0) {
        try_segment(input.subspan(1));
    }
    return 0;
} catch (const Refusal&) {
    return 0;
}
