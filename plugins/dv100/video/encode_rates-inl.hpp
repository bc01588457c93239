// Pricing, choosing and quantising. encode_kernels.cpp includes this once for each target.

HWY_BEFORE_NAMESPACE();
namespace bp::dv100::HWY_NAMESPACE {
namespace {

constexpr hn::Repartition<std::uint8_t, decltype(shorts)> bytes;
constexpr hn::CappedTag<float, batch_segments> floats;
constexpr int float_lanes = static_cast<int>(hn::MaxLanes(floats));
using Bytes = hn::Vec<decltype(bytes)>;
using Floats = hn::Vec<decltype(floats)>;

HWY_INLINE Words both_halves(std::uint32_t twice) {
    return hn::BitCast(unsigneds,
                       hn::Set(hn::Repartition<std::uint32_t, decltype(shorts)>(), twice));
}

HWY_INLINE Words levels_of(Words size, Words bias, Words threshold, Words reciprocal) {
    const auto is_small = hn::BitCast(shorts, size) < hn::BitCast(shorts, threshold);
    const Words levels = hn::MulHigh(size + bias, reciprocal);
    return hn::IfThenZeroElse(hn::RebindMask(unsigneds, is_small),
                              hn::Min(levels, hn::Set(unsigneds, most_level)));
}

HWY_INLINE Words counted_error(Words error, const Scale& scale, int place) {
    const Shorts scaled = hn::ShiftRightSame(hn::BitCast(shorts, error), scale.error_shift) *
                          hn::BitCast(shorts, both_halves(scale.places[place].error_gain));
    return hn::BitCast(unsigneds, hn::MulFixedPoint15(scaled, scaled));
}

/// Follows the error of one step.
class ErrorSum {
public:
    HWY_INLINE explicit ErrorSum(const Scale& scale)
        : scale_(scale), reciprocal_(hn::Set(unsigneds, reciprocal_of(scale.step))),
          step_(hn::Set(unsigneds, static_cast<std::uint16_t>(16 * scale.step))) {}

    /// Returns the levels.
    HWY_INLINE Words add(Words size, int place) {
        const Scale::Place& rounding = scale_.places[place];
        const Words levels = levels_of(size, both_halves(rounding.bias),
                                       both_halves(rounding.threshold), reciprocal_);
        sum = hn::SaturatedAdd(sum, counted_error(size - (levels * step_), scale_, place));
        return levels;
    }

    Words sum = hn::Zero(unsigneds);

private:
    const Scale& scale_;
    Words reciprocal_;
    Words step_;
};

HWY_INLINE Bytes look_up(const LengthModel::Part& part, Bytes index) {
    return hn::TableLookupBytes(hn::LoadDup128(bytes, part.data()), index);
}

/// The bits of these levels, by the LengthModel. It brings the runs up to date.
HWY_INLINE Bytes bits_of(Bytes levels, Bytes& runs) {
    const Bytes last = hn::Set(bytes, 15);
    const Bytes one = hn::Set(bytes, 1);
    const Bytes excess = hn::SaturatedSub(levels, hn::Set(bytes, LengthModel::plain_sizes));
    const Bytes of_run = hn::IfThenElse(levels == one, look_up(LengthModel::of_run_to_one, runs),
                                        look_up(LengthModel::of_run_to_more, runs));
    const auto is_zero = levels == hn::Zero(bytes);
    runs = hn::IfThenElseZero(is_zero, hn::Min(runs + one, last));
    return look_up(LengthModel::of_size, hn::Min(levels, last)) +
           look_up(LengthModel::of_excess, hn::Min(excess, last)) +
           hn::IfThenZeroElse(is_zero, of_run);
}

struct Tally {
    Lanes<std::uint16_t> error;
    Lanes<std::uint16_t> bits;
};

HWY_INLINE Floats as_floats(const std::uint16_t* counts) {
    const hn::Rebind<std::int32_t, decltype(floats)> wide;
    const hn::Rebind<std::uint16_t, decltype(floats)> narrow;
    return hn::ConvertTo(floats, hn::PromoteTo(wide, hn::Load(narrow, counts)));
}

HWY_INLINE void set_price(const Transformed& block, const Tally& tally, const Scale& scale,
                          const Lanes<std::uint16_t>& tail, float tail_unit, Price& price) {
    const auto* peaks = reinterpret_cast<const std::uint16_t*>(block.peak.data());
    const Floats most = hn::Set(floats, static_cast<float>(16 * most_level * scale.step));
    for (int lane = 0; lane < batch_segments; lane += float_lanes) {
        const Floats error = (as_floats(&tally.error[lane]) * hn::Set(floats, scale.error_unit)) +
                             (as_floats(&tail[lane]) * hn::Set(floats, tail_unit));
        hn::StoreU(hn::IfThenElse(as_floats(peaks + lane) > most, hn::Set(floats, impossible_error),
                                  error),
                   floats, &price.error[lane]);
        hn::StoreU(as_floats(&tally.bits[lane]), floats, &price.bits[lane]);
    }
}

/// The levels of the two steps share each lane, a byte each, so their bits are counted at once.
void price(const Transformed& block, const Scale& finer, const Scale& coarser, int end,
           Price& at_finer, Price& at_coarser) {
    Tally of_finer;
    Tally of_coarser;
    Lanes<std::uint16_t> tail;
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        const auto size_at = [&](int place) HWY_ATTR {
            return size_of(hn::Load(shorts, &block.weighted[place][lane]));
        };
        ErrorSum fine(finer);
        ErrorSum coarse(coarser);
        Words fine_bits = hn::Set(unsigneds, end_of_block_bits);
        Words coarse_bits = fine_bits;
        // The empty place of the DC brings it to 0.
        Bytes runs = hn::Set(bytes, 0xFF);
        for (int first = 0; first < end * group_places; first += group_places) {
            Bytes bits = hn::Zero(bytes);
            for (int place = first; place < first + group_places; ++place) {
                const Words size = size_at(place);
                const Words both =
                    fine.add(size, place) | hn::ShiftLeft<8>(coarse.add(size, place));
                bits = bits + bits_of(hn::BitCast(bytes, both), runs);
            }
            fine_bits = fine_bits + (hn::BitCast(unsigneds, bits) & hn::Set(unsigneds, 0xFF));
            coarse_bits = coarse_bits + hn::ShiftRight<8>(hn::BitCast(unsigneds, bits));
        }
        Words rest = hn::Zero(unsigneds);
        for (int first = end * group_places; first < coefficients; first += group_places) {
#pragma GCC unroll 8
            for (int place = first; place < first + group_places; ++place) {
                rest = hn::SaturatedAdd(rest, counted_error(size_at(place), finer, place));
            }
        }
        hn::Store(fine.sum, unsigneds, &of_finer.error[lane]);
        hn::Store(fine_bits, unsigneds, &of_finer.bits[lane]);
        hn::Store(coarse.sum, unsigneds, &of_coarser.error[lane]);
        hn::Store(coarse_bits, unsigneds, &of_coarser.bits[lane]);
        hn::Store(rest, unsigneds, &tail[lane]);
    }
    set_price(block, of_finer, finer, tail, finer.error_unit, at_finer);
    set_price(block, of_coarser, coarser, tail, finer.error_unit, at_coarser);
}

struct Offer {
    Floats cost;
    Floats bits;
    Floats rungs[macroblock_blocks];
};

template <bool NamesRungs>
HWY_INLINE Offer offer_of(const Family& family, int first_block, int lane, Floats slope) {
    Offer offer;
    offer.cost = offer.bits = hn::Zero(floats);
    Floats least[macroblock_blocks];
    Floats bits[macroblock_blocks];
    for (int index = 0; index < family.count; ++index) {
        const Price* const prices = &(*family.prices[index])[first_block];
        const Floats rung = hn::Set(floats, static_cast<float>(family.rungs[index]));
#pragma GCC unroll 8
        for (int block = 0; block < macroblock_blocks; ++block) {
            const Floats own_bits = hn::LoadU(floats, &prices[block].bits[lane]);
            const Floats cost = hn::LoadU(floats, &prices[block].error[lane]) + (slope * own_bits);
            if (index == 0) {
                least[block] = cost;
                bits[block] = own_bits;
                offer.rungs[block] = rung;
                continue;
            }
            const auto is_less = cost < least[block];
            least[block] = hn::Min(cost, least[block]);
            bits[block] = hn::IfThenElse(is_less, own_bits, bits[block]);
            if constexpr (NamesRungs) {
                offer.rungs[block] = hn::IfThenElse(is_less, rung, offer.rungs[block]);
            }
        }
    }
#pragma GCC unroll 8
    for (int block = 0; block < macroblock_blocks && family.count > 0; ++block) {
        offer.cost = offer.cost + least[block];
        offer.bits = offer.bits + bits[block];
    }
    return offer;
}

template <bool NamesRungs>
void choose_among(std::span<const Family> families, const Lanes<float>& slope, Lanes<float>& bits,
                  Choices* rungs) {
    for (int lane = 0; lane < batch_segments; lane += float_lanes) {
        Floats total = hn::Zero(floats);
        for (int first = 0; first < segment_blocks; first += macroblock_blocks) {
            Floats least = hn::Set(floats, std::numeric_limits<float>::max());
            Floats its_bits = hn::Zero(floats);
            for (const Family& family : families) {
                const Offer offer =
                    offer_of<NamesRungs>(family, first, lane, hn::LoadU(floats, &slope[lane]));
                const auto is_less = offer.cost < least;
                least = hn::Min(offer.cost, least);
                its_bits = hn::IfThenElse(is_less, offer.bits, its_bits);
                for (int block = 0; NamesRungs && block < macroblock_blocks; ++block) {
                    float* const chosen = &(*rungs)[first + block][lane];
                    hn::StoreU(
                        hn::IfThenElse(is_less, offer.rungs[block], hn::LoadU(floats, chosen)),
                        floats, chosen);
                }
            }
            total = total + its_bits;
        }
        hn::StoreU(total, floats, &bits[lane]);
    }
}

void choose(std::span<const Family> families, const Lanes<float>& slope, Lanes<float>& bits,
            Choices* rungs) {
    (rungs == nullptr ? choose_among<false> : choose_among<true>)(families, slope, bits, rungs);
}

void quantise(const Transformed& block, const Lanes<std::uint16_t>& steps,
              const Lanes<std::uint16_t>& reciprocals, const Rounding& rounding, int end,
              Quantised& levels) {
    constexpr int word_places = 16;
    levels.filled = {};
    for (int lane = 0; lane < batch_segments; lane += short_lanes) {
        const Words coarseness = hn::Load(unsigneds, &steps[lane]) - hn::Set(unsigneds, 1);
        const Words reciprocal = hn::Load(unsigneds, &reciprocals[lane]);
        const auto in_sizes = [&](std::uint16_t parts) HWY_ATTR {
            return hn::ShiftRight<4>(coarseness * hn::Set(unsigneds, parts)) +
                   hn::Set(unsigneds, 8);
        };
        for (int first = 0; first < end * group_places; first += word_places) {
            Words filled = hn::Zero(unsigneds);
            for (int place = first + word_places - 1; place >= first; --place) {
                const Shorts values = hn::Load(shorts, &block.weighted[place][lane]);
                const Words level = levels_of(size_of(values), in_sizes(rounding.bias[place]),
                                              in_sizes(rounding.threshold[place]), reciprocal);
                const Words sign = hn::ShiftRight<15>(hn::BitCast(unsigneds, values));
                hn::Store(level + level + sign, unsigneds, &levels.symbols[place][lane]);
                filled = filled + filled + hn::Min(level, hn::Set(unsigneds, 1));
            }
            hn::Store(filled, unsigneds, &levels.filled[first / word_places][lane]);
        }
    }
}

} // namespace
} // namespace bp::dv100::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();
